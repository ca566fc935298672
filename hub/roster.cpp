#include "hub/roster.hpp"

#include "hub/store/links/area_table.hpp"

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

Roster::Roster(const Config& config, Database& database)
    : database_(database), declared_areas_(config.areas.size()), links_(config.links) {
    std::vector<Area> areas = config.areas;
    number_declared_areas(database, areas);
    for (Area& area : areas) add_area(std::move(area));
    links_.push_back({.name = core::LinkName("(netmail)"), .type = LinkType::netmail_folder});
    links_.push_back({.name = core::LinkName("(group)"), .type = LinkType::group_holding});
    links_.push_back({.name = core::LinkName("(sendmail)"), .type = LinkType::sendmail});
    enter_links();
    refresh();
}

void Roster::enter_links() {
    for (Link& link : links_) {
        const auto stored_key = [&] {
            return database_.value<LinkKey>("SELECT key FROM links WHERE name = ?", link.name.str());
        };
        const std::string address = link.type == LinkType::fido ? link.address.str_with_domain() : "";
        if (database_.value<std::string>("SELECT address FROM links WHERE name = ?", link.name.str()) != address) {
            if (!database_.in_transaction()) database_.script("BEGIN IMMEDIATE");
            if (!stored_key())
                database_.run("INSERT INTO links (name, added) VALUES (?, ?)", link.name.str(), core::now());
            database_.run("UPDATE links SET address = ? WHERE name = ?", address, link.name.str());
        }
        link.key = stored_key().value();
        links_by_key_[link.key] = &link;
    }
    if (database_.in_transaction()) database_.script("COMMIT");
}

void Roster::add_area(Area area) {
    const Area& added = areas_.emplace_back(std::move(area));
    by_key_[added.key] = by_tag_[added.tag] = by_conference_[added.number()] = &added;
}

void Roster::refresh() {
    const std::vector<Area> created = created_areas(database_);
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
    choices_.clear();
    for (Rows rows = database_.query("SELECT link, area, subscribed, granted FROM subscriptions"); rows.next();) {
        choices_[{rows.get<LinkKey>(0), rows.get<AreaKey>(1)}] = {rows.get<bool>(2), rows.get<bool>(3)};
    }
    pauses_.clear();
    for (Rows rows = database_.query("SELECT key, pause FROM links WHERE pause"); rows.next();)
        pauses_[rows.get<LinkKey>(0)] = rows.get<Pause>(1);
    receivers_.clear();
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

const Area* Roster::area(const core::GroupId& id) const {
    return first_of(areas_, [&](const Area& each) { return each.groupmail && each.groupmail->id == id; });
}

const Link* Roster::link(LinkKey key) const {
    return found_in(links_by_key_, key);
}

const Link* Roster::link(const core::LinkName& name) const {
    return first_of(links_, [&](const Link& each) { return each.name == name; });
}

const Link* Roster::link(const core::FidoAddress& address) const {
    return first_of(links_, [&](const Link& each) { return each.type == LinkType::fido && each.address == address; });
}

const Link& Roster::built_in(LinkType type) const {
    return *std::find_if(links_.rbegin(), links_.rend(), [&](const Link& each) { return each.type == type; });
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
    return database_.value<std::string>("SELECT name FROM links WHERE key = ?", key).value_or("(hub)");
}

std::string Roster::name_of(AreaKey key) const {
    if (const Area* found = area(key)) return found->tag.str();
    return database_.value<std::string>("SELECT tag FROM areas WHERE key = ?", key)
        .value_or(std::string(netmail_label));
}

bool Roster::declares(const Link& link, const Area& area) const {
    const auto lists = [&](const AreaSet& set) { return set.names(area) || (!area.restricted && set.matches(area)); };
    // A tag under read_only gives the area too; a pattern there only takes away the right to post.
    return lists(link.areas) || link.read_only.names(area);
}

bool Roster::is_subscribed(const Link& link, const Area& area) const {
    const auto choice = choices_.find({link.key, area.key});
    return may_join(link, area) && (choice == choices_.end() ? declares(link, area) : choice->second.subscribed);
}

bool Roster::may_join(const Link& link, const Area& area) const {
    if (link.is_built_in() || (area.groupmail && area.groupmail->pass_through)) return false;
    return !area.restricted || declares(link, area) || found_in(choices_, std::pair(link.key, area.key)).granted;
}

bool Roster::is_read_only(const Link& link, const Area& area) const {
    return link.read_only.names(area) || link.read_only.matches(area);
}

bool Roster::may_post(const Link& link, const Area& area) const {
    if (area.groupmail && area.groupmail->uplink == link.name) return true;
    if (is_read_only(link, area) || !may_join(link, area)) return false;
    // GroupMail members fetch files and subscribe to nothing. And a post may cross the request that drops its area.
    return (area.groupmail && link.type == LinkType::fido) || declares(link, area) || is_subscribed(link, area);
}

bool Roster::has_chosen(const Link& link, const Area& area) const {
    return choices_.contains({link.key, area.key});
}

const Link* Roster::way_to_top_star(const Area& area) const {
    if (!area.groupmail) return nullptr;
    return area.groupmail->top_star ? &built_in(LinkType::group_holding) : link(area.groupmail->uplink.value());
}

Pause Roster::pause(const Link& link) const {
    return found_in(pauses_, link.key);
}

const std::vector<const Link*>& Roster::receivers(const Area& area) const {
    const auto [found, is_new] = receivers_.try_emplace(area.key);
    if (!is_new) return found->second;
    const Link* way_up = way_to_top_star(area);
    for (const Link& link : links_) {
        if (&link == way_up || (is_subscribed(link, area) && pause(link) != Pause::by_link))
            found->second.push_back(&link);
    }
    return found->second;
}

void Roster::set_subscribed(const Link& link, const Area& area, bool subscribed, std::optional<bool> grant) {
    Choice& choice = choices_[{link.key, area.key}];
    choice = {subscribed, grant.value_or(choice.granted)};
    receivers_.erase(area.key);
    ++revision_;
    // A choice that says what the configuration says is not kept, so that a later edit there takes effect.
    if (subscribed == declares(link, area) && (subscribed || !choice.granted)) {
        database_.run("DELETE FROM subscriptions WHERE link = ? AND area = ?", link.key, area.key);
        choices_.erase({link.key, area.key});
        return;
    }
    database_.run("INSERT OR REPLACE INTO subscriptions VALUES (?, ?, ?, ?)", link.key, area.key, subscribed,
                  choice.granted);
}

void Roster::set_pause(const Link& link, Pause pause) {
    database_.run("UPDATE links SET pause = ? WHERE key = ?", pause, link.key);
    pauses_[link.key] = pause;
    receivers_.clear();
    ++revision_;
}

const Area& Roster::create_area(const core::AreaTag& tag) {
    add_area(number_created_area(database_, tag));
    ++revision_;
    return areas_.back();
}

}  // namespace hub
