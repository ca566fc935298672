#include "hub/roster.hpp"

namespace hub {
namespace {

template <class Map, class Key>
typename Map::mapped_type found_in(const Map& map, const Key& key) {
    const auto found = map.find(key);
    return found == map.end() ? typename Map::mapped_type{} : found->second;
}

template <class Items, class Test>
const typename Items::value_type* first_of(const Items& items, const Test& test) {
    const auto found = std::find_if(items.begin(), items.end(), test);
    return found == items.end() ? nullptr : &*found;
}

[[noreturn]] void throw_unknown(std::string_view kind, std::string_view name, const std::vector<std::string>& names) {
    const auto meant = core::closest(name, names);
    throw core::UsageError(
        fmt::format("there is no {} named {}; {}", kind, name,
                    meant ? fmt::format("did you mean {}?", *meant) : fmt::format("see \"qwkhub {} list\"", kind)));
}

}  // namespace

Roster::Roster(const Config& config, AreaTable& area_table, LinkTable& link_table)
    : area_table_(area_table), link_table_(link_table), declared_areas_(config.areas.size()), links_(config.links) {
    std::vector<Area> areas = config.areas;
    area_table.enter_declared(areas);
    for (Area& area : areas) add_area(std::move(area));
    for (const LinkKind* kind : link_kinds()) {
        if (kind->role == Role::built_in) links_.push_back({.name = core::LinkName(kind->built_in_name), .kind = kind});
    }
    link_table.enter(links_);
    for (const Link& link : links_) links_by_key_[link.key] = &link;
    refresh();
}

void Roster::add_area(Area area) {
    const Area& added = areas_.emplace_back(std::move(area));
    by_key_[added.key] = by_tag_[added.tag] = by_conference_[added.number()] = &added;
}

void Roster::refresh() {
    const std::vector<Area> created = area_table_.created();
    const auto still_exists = [&](const Area& area) {
        return first_of(created, [&](const Area& each) { return each.key == area.key && each.tag == area.tag; }) !=
               nullptr;
    };
    while (!std::all_of(areas_.begin() + static_cast<std::ptrdiff_t>(declared_areas_), areas_.end(), still_exists)) {
        by_key_.erase(areas_.back().key);
        by_tag_.erase(areas_.back().tag);
        by_conference_.erase(areas_.back().number());
        areas_.pop_back();
    }
    for (const Area& each : created) {
        if (!by_tag_.contains(each.tag)) add_area(each);
    }
    overrides_ = link_table_.overrides();
    pauses_ = link_table_.pauses();
    active_subscribers_.clear();
    ++revision_;
}

const Area* Roster::area(AreaKey key) const {
    return found_in(by_key_, key);
}

const Area* Roster::area(const core::AreaTag& tag) const {
    return found_in(by_tag_, tag);
}

const Area* Roster::area(core::Conference conference) const {
    return found_in(by_conference_, conference);
}

const Link* Roster::link(LinkKey key) const {
    return found_in(links_by_key_, key);
}

const Link* Roster::link(const core::LinkName& name) const {
    return first_of(links_, [&](const Link& each) { return each.name == name; });
}

const Link* Roster::link(const core::FidoAddress& address) const {
    return first_of(links_,
                    [&](const Link& each) { return each.has_fido_address() && each.fido_address() == address; });
}

const Link& Roster::built_in(core::Format network) const {
    return *std::find_if(links_.rbegin(), links_.rend(), [&](const Link& each) { return each.network() == network; });
}

const Area& Roster::need_area(std::string_view tag) const {
    if (const Area* found = area(core::AreaTag(tag))) return *found;
    std::vector<std::string> tags;
    for (const Area& each : areas_) tags.push_back(each.tag.str());
    throw_unknown("area", tag, tags);
}

const Link& Roster::need_link(std::string_view name) const {
    const Link* found = link(core::LinkName(name));
    if (found != nullptr && !found->is_built_in()) return *found;
    std::vector<std::string> names;
    for (const Link& each : links_) {
        if (!each.is_built_in()) names.push_back(each.name.str());
    }
    throw_unknown("link", name, names);
}

std::string Roster::name_of(LinkKey key) const {
    if (const Link* found = link(key)) return found->name.str();
    return link_table_.name_of(key).value_or("(hub)");
}

std::string Roster::name_of(AreaKey key) const {
    if (const Area* found = area(key)) return found->tag.str();
    return area_table_.tag_of(key).value_or(std::string(netmail_label));
}

bool Roster::declares(const Link& link, const Area& area) const {
    const auto lists = [&](const AreaSet& set) { return set.names(area) || (!area.restricted && set.matches(area)); };
    // A tag under read_only also subscribes the link; a pattern there only takes away the right to post.
    return lists(link.areas) || link.read_only.names(area);
}

bool Roster::is_subscribed(const Link& link, const Area& area) const {
    const auto entry = overrides_.find({link.key, area.key});
    return may_join(link, area) && (entry == overrides_.end() ? declares(link, area) : entry->second.subscribed);
}

bool Roster::may_join(const Link& link, const Area& area) const {
    if (link.is_built_in() || area.pass_through) return false;
    return !area.restricted || declares(link, area) || found_in(overrides_, std::pair(link.key, area.key)).granted;
}

bool Roster::is_read_only(const Link& link, const Area& area) const {
    return link.read_only.names(area) || link.read_only.matches(area);
}

bool Roster::may_post(const Link& link, const Area& area) const {
    // A link that has just dropped one of its declared areas may still have posts on the way.
    return !is_read_only(link, area) && may_join(link, area) && (declares(link, area) || is_subscribed(link, area));
}

bool Roster::has_override(const Link& link, const Area& area) const {
    return overrides_.contains({link.key, area.key});
}

Pause Roster::pause(const Link& link) const {
    return found_in(pauses_, link.key);
}

const std::vector<const Link*>& Roster::active_subscribers(const Area& area) const {
    const auto [found, is_new] = active_subscribers_.try_emplace(area.key);
    if (!is_new) return found->second;
    for (const Link& link : links_) {
        if (is_subscribed(link, area) && pause(link) != Pause::by_link) found->second.push_back(&link);
    }
    return found->second;
}

void Roster::set_subscribed(const Link& link, const Area& area, bool subscribed, std::optional<bool> grant) {
    Override& entry = overrides_[{link.key, area.key}];
    entry = {subscribed, grant.value_or(entry.granted)};
    active_subscribers_.erase(area.key);
    ++revision_;
    // An override that agrees with the configuration is dropped, so that a later edit there takes effect.
    const bool is_as_declared = subscribed == declares(link, area) && (subscribed || !entry.granted);
    link_table_.set_override(link.key, area.key, is_as_declared ? std::nullopt : std::optional(entry));
    if (is_as_declared) overrides_.erase({link.key, area.key});
}

void Roster::set_pause(const Link& link, Pause pause) {
    link_table_.set_pause(link.key, pause);
    pauses_[link.key] = pause;
    active_subscribers_.clear();
    ++revision_;
}

const Area& Roster::create_area(const core::AreaTag& tag) {
    add_area(area_table_.create(tag));
    ++revision_;
    return areas_.back();
}

}  // namespace hub
