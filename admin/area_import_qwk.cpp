// The part of ImportPlanner that plans from an uplink's CONTROL.DAT.
#include <algorithm>

#include "admin/area_import.hpp"
#include "qwk/packet/control_files.hpp"
#include "toss/links/adapter.hpp"

namespace admin {
namespace {

// "Ham radio (UK)" is HAM_RADIO_UK.
std::string tag_from_name(std::string name) {
    constexpr std::size_t longest = 40;
    std::replace_if(
        name.begin(), name.end(), [](char c) { return !core::is_letter(c) && !core::is_digit(c); }, ' ');
    return fmt::format("{}", fmt::join(core::words(name), "_")).substr(0, longest);
}

std::map<core::Conference, core::AreaTag> numbers_known_to(toss::Hub& hub, const hub::Link* link) {
    return link != nullptr ? hub.adapter_for(*link).conferences(*link) : std::map<core::Conference, core::AreaTag>{};
}

}  // namespace

void ImportPlanner::plan_conferences(const qwk::ControlDat& control, bool has_headers) {
    const auto fail = [&](std::string_view cause) {
        throw core::UsageError(fmt::format("{}: {}", request_.file.string(), cause));
    };
    format = "qwk";
    if (!request_.links.empty()) fail("--link is for lists; a QWK packet names its own system");
    if (!core::QwkId::parse(control.id.str()))
        fail(fmt::format("line 5 of CONTROL.DAT has the ID \"{}\", but {}", control.id, core::QwkId::rule()));
    if (control.id == hub_.config.identity.id) fail("this hub made that packet; import one from the uplink");
    if (control.conferences.empty()) fail("CONTROL.DAT lists no conferences from line 12 on");
    const hub::Link* link = hub_.roster.link(core::LinkName(control.id.str()));
    if (link != nullptr && !link->has_qwk_id())
        fail(fmt::format("it is from {}, but the link of that name is no QWK node or hub", control.id));

    const auto known = numbers_known_to(hub_, link);
    std::map<core::Conference, core::AreaTag> added;
    std::set<core::AreaTag> used;
    for (const auto& entry : known) used.insert(entry.second);
    for (const qwk::ConferenceInfo& conference : control.conferences) {
        const std::uint16_t number = core::number(conference.number);
        if (known.contains(conference.number)) {
            plan_area(known.at(conference.number), conference.name);
            continue;
        }
        const bool is_netmail = number == 0 || conference.number == control.netmail;
        if (is_netmail)
            notes.push_back(fmt::format("conference {} ({}) was left out: it is netmail", number, conference.name));
        if (is_netmail || added.contains(conference.number)) continue;
        const std::string word = tag_from_name(conference.name);
        std::string text = request_.prefix + (word.empty() ? "CONF" : word);
        // A name that is cut to 13 letters is often not the only one, and a restricted area is not joined by chance.
        const auto is_taken = [&] {
            const hub::Area* area = hub_.roster.area(core::AreaTag(text));
            return used.contains(core::AreaTag(text)) || (area != nullptr && area->restricted && !request_.restricted);
        };
        if (word.empty()) text += fmt::format("_{}", number);
        while (is_taken()) text += fmt::format("_{}", number);
        const auto tag = core::AreaTag::parse(text);
        if (!tag) throw core::UsageError("--prefix: " + core::AreaTag::error_for(text));
        used.insert(*tag);
        added[conference.number] = *tag;
        ImportedArea& planned = plan_area(*tag, conference.name);
        if (planned.is_new && !hub_.store.areas.find(*tag) && !hub_.store.areas.is_assigned(conference.number))
            planned.area.conference = conference.number;
    }
    if (!added.empty()) plan_uplink(control.id, added, has_headers);
}

void ImportPlanner::plan_uplink(const core::QwkId& id, const std::map<core::Conference, core::AreaTag>& added,
                                bool has_headers) {
    const core::LinkName name(id.str());
    const hub::Link* link = hub_.roster.link(name);
    auto conferences = numbers_known_to(hub_, link);
    conferences.insert(added.begin(), added.end());
    const hub::Setting mapping{"conferences", hub::yaml_conferences(conferences)};
    if (link != nullptr && !edit.may_change(*link)) {
        notes.push_back(fmt::format("qwkhub does not rewrite {}; give {} this there: conferences: {}",
                                    link->location.str(), name, mapping.yaml.value()));
        return;
    }
    std::set<core::AreaTag> tags;
    for (const auto& entry : added) tags.insert(entry.second);
    for (ImportedArea& each : areas) {
        if (tags.contains(each.area.tag)) each.joining.push_back(name.str());
    }
    if (link != nullptr) return edit.change(*link, {mapping});
    const std::string dialect = !request_.dialect.empty() ? request_.dialect : has_headers ? "synchronet" : "classic";
    if (request_.dialect.empty()) {
        notes.push_back(fmt::format("{} has the dialect {}, since there is {} HEADERS.DAT; --dialect names another", id,
                                    dialect, has_headers ? "a" : "no"));
    }
    links_to_add_.push_back({name,
                             {{"type", hub::yaml_text(hub::link_kind_for(core::Format::qwk, hub::Role::uplink).name)},
                              {"dialect", hub::yaml_text(dialect)},
                              mapping}});
}

}  // namespace admin
