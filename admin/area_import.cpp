#include "admin/area_import.hpp"

#include <algorithm>

#include "core/archive/archive_reader.hpp"
#include "core/os/folder.hpp"
#include "core/text/text_file.hpp"
#include "qwk/packet/control_files.hpp"
#include "toss/links/adapter.hpp"
#include "toss/rules/subscriptions.hpp"

namespace admin {
namespace {

struct ImportedFile {
    std::string bytes;
    bool is_packet = false;
    bool has_headers = false;
};

ImportedFile read_imported_file(const hub::Config& config, const core::Path& file) {
    try {
        core::make_folders(config.paths.scratch);
        core::Problems problems;
        const core::Contents contents =
            core::unpack(file, file.filename().string(), config.limits, config.paths.scratch, problems);
        const bool is_packet = contents.is_archive || core::is_folder(file);
        const core::Member* member = is_packet ? contents.find("CONTROL.DAT") : &contents.members.at(0);
        if (member == nullptr && problems.is_damaged()) throw core::BadInput(problems.list().back().text);
        if (member == nullptr) throw core::BadInput("it holds no CONTROL.DAT; if a list is in it, unpack it first");
        if (member->bytes.size() > config.limits.message_bytes)
            core::throw_limit("the list", "message_bytes", config.limits.message_bytes);
        return {member->bytes.read(0, member->bytes.size()), is_packet, contents.find("HEADERS.DAT") != nullptr};
    } catch (const core::Error& error) {
        throw core::UsageError(fmt::format("{}: {}", file.string(), error.what()));
    }
}

// Its sixth line is the packet's date and time.
bool looks_like_control_dat(std::string_view text) {
    for (int line = 1; line < 6; ++line) core::take_until(text, '\n');
    const std::string_view line = core::trim(core::take_until(text, '\n'));
    return core::matches_glob("*-*-*,*:*", line) && line.find_first_not_of("0123456789-,: ") == std::string_view::npos;
}

}  // namespace

ImportPlanner::ImportPlanner(toss::Hub& hub, ImportRequest request)
    : edit(hub.config), hub_(hub), request_(std::move(request)) {
    for (const std::string& link : request_.links) static_cast<void>(hub.roster.need_link(link));
    const std::string name = request_.file.string();
    const ImportedFile file = read_imported_file(hub.config, request_.file);
    const std::string text = core::decode_text_file(file.bytes, name, request_.charset.value_or(core::Charset::cp437));
    if (!request_.charset && text != core::decode_text_file(file.bytes, name, core::Charset::latin1))
        notes.emplace_back("the file is not Unicode, and was read as CP437; --charset names another character set");

    std::string stem = request_.file.stem().string();
    if (file.is_packet ||
        (!request_.format && (core::iends_with(name, "control.dat") || looks_like_control_dat(text)))) {
        const qwk::ControlDat control = qwk::read_control_dat(core::Bytes(text), core::Charset::utf8);
        plan_conferences(control, file.has_headers);
        stem = control.id.str();
    } else {
        plan_list(hub::parse_area_list(text, {name, request_.format, hub.config.identity.main_address()}));
    }

    std::vector<hub::Area> added;
    for (const ImportedArea& each : areas) {
        if (each.is_new) added.push_back(each.area);
    }
    if (!added.empty()) edit.add_areas(stem, added);
    for (const auto& [link, settings] : links_to_add_) {
        edit.add_link(link, settings);
        new_links.push_back(link.str());
    }
    edit.check();
}

ImportedArea& ImportPlanner::plan_area(const core::AreaTag& tag, const std::string& title) {
    if (const hub::Area* known = hub_.roster.area(tag)) return areas.emplace_back(ImportedArea{*known});
    hub::Area area = hub::Area::with_tag(tag);
    if (!title.empty()) area.title = core::printable(title);
    area.restricted = request_.restricted;
    return areas.emplace_back(ImportedArea{std::move(area), true});
}

void ImportPlanner::plan_list(const hub::AreaList& list) {
    if (!request_.prefix.empty() || !request_.dialect.empty())
        throw core::UsageError("--prefix and --dialect are for a QWK packet, and this is a list of Fido areas");
    format = list.format == hub::ListFormat::na ? "na" : "areas.bbs";
    bool has_links = false;
    for (const hub::ListedArea& listed : list.areas) {
        ImportedArea& planned = plan_area(listed.tag, listed.title);
        std::set<core::LinkName> names;
        for (const std::string& link : request_.links) names.insert(hub_.roster.need_link(link).name);
        for (const core::FidoAddress& address : listed.links) {
            has_links = true;
            if (const auto name = plan_fido_link(address)) names.insert(*name);
        }
        for (const core::LinkName& name : names) {
            const hub::Link* link = hub_.roster.link(name);
            const auto obstacle =
                link != nullptr ? hub_.adapter_for(*link).obstacle(*link, planned.area) : std::nullopt;
            if (obstacle && obstacle->may_be_intended)
                notes.push_back(obstacle->reason);
            else if (planned.is_new || link == nullptr || !hub_.roster.is_subscribed(*link, planned.area))
                planned.joining.push_back(name.str());
        }
    }
    if (has_links && hub_.config.identity.addresses.empty()) {
        notes.push_back(
            fmt::format("its links were left out, since this hub has no Fido address; add hub.addresses "
                        "in {}, and import it again",
                        hub_.config.paths.config.string()));
    }
    if (!links_to_add_.empty())
        notes.emplace_back("the new links have no passwords; set them with \"qwkhub link password NAME\"");
}

std::optional<core::LinkName> ImportPlanner::plan_fido_link(const core::FidoAddress& address) {
    if (hub_.config.identity.addresses.empty() || hub_.config.identity.owns(address)) return std::nullopt;
    if (const hub::Link* link = hub_.roster.link(address)) return link->name;
    std::string text = address.str();
    std::replace_if(
        text.begin(), text.end(), [](char c) { return c == ':' || c == '/'; }, '-');
    const core::LinkName name(text);
    if (std::ranges::none_of(links_to_add_, [&](const auto& each) { return each.first == name; })) {
        links_to_add_.push_back(
            {name,
             {{"type", hub::yaml_text(hub::link_kind_for(core::Format::fido, hub::Role::peer).name)},
              {"address", hub::yaml_text(address.str_with_domain())}}});
    }
    return name;
}

bool ImportPlan::adds_nothing() const {
    return std::ranges::none_of(areas, [](const ImportedArea& each) { return each.is_new || !each.joining.empty(); });
}

std::string ImportPlan::summary() const {
    std::uint64_t added = 0, joined = 0;
    for (const ImportedArea& each : areas) {
        added += each.is_new ? 1 : 0;
        joined += each.joining.size();
    }
    return fmt::format("{}, {} and {}", core::counted(added, "area"), core::counted(new_links.size(), "link"),
                       core::counted(joined, "subscription"));
}

ImportPlan plan_import(toss::Hub& hub, const ImportRequest& request) {
    return ImportPlanner(hub, request);
}

ImportPlan import_areas(toss::Writer& writer, const ImportRequest& request) {
    ImportPlanner plan(writer.hub(), request);
    toss::Hub& hub = writer.apply(plan.edit);
    hub::Store::Transaction transaction(hub.store);
    for (const ImportedArea& each : plan.areas) {
        for (const std::string& name : each.joining)
            toss::Subscriptions(hub, hub.roster.need_link(name))
                .subscribe(hub.roster.need_area(each.area.tag.str()), toss::Requester::sysop);
    }
    transaction.commit();
    if (!plan.adds_nothing()) hub.log.write(fmt::format("imported: {} from {}", plan.summary(), request.file.string()));
    return plan;
}

const hub::Area& add_area(toss::Writer& writer, const hub::Area& area) {
    const toss::Hub& hub = writer.hub();
    // One that was created on arrival may be declared, to give it settings.
    if (const hub::Area* known = hub.roster.area(area.tag); known != nullptr && !known->location.file.empty())
        throw core::UsageError(fmt::format("there is an area {} already, at {}", area.tag, known->location.str()));
    if (const hub::Area* owner = area.conference ? hub.roster.area(*area.conference) : nullptr;
        owner != nullptr && owner->tag != area.tag)
        throw core::UsageError(
            fmt::format("--conference: {} is the number of {}", core::number(owner->number()), owner->tag));
    hub::ConfigEdit edit(hub.config);
    edit.add_areas(area.tag.str(), {area});
    writer.apply(edit).log.write(fmt::format("added: the area {}", area.tag));
    return writer.hub().roster.need_area(area.tag.str());
}

}  // namespace admin
