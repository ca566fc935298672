#include "toss/rules/area_access.hpp"

#include <algorithm>

#include "toss/rules/relay.hpp"

namespace toss {
namespace {

// Whether `name` is one typo away from the area's tag. For a pattern such as FXS_*, compares the part before the star.
bool is_typo_of(std::string_view name, const hub::Area& area) {
    const std::string_view tag = area.tag.str();
    if (!core::is_pattern(name)) return core::is_one_typo_from(name, tag);
    constexpr std::size_t shortest = 3;
    const std::string_view start = name.substr(0, name.size() - 1);
    if (area.restricted || !name.ends_with('*') || core::is_pattern(start) || start.size() < shortest) return false;
    return std::ranges::any_of(std::array{start.size() - 1, start.size(), start.size() + 1},
                               [&](std::size_t size) { return core::is_one_typo_from(start, tag.substr(0, size)); });
}

}  // namespace

void AreaAccessCache::forget_if_changed() {
    if (revision_ == hub_.roster.revision()) return;
    revision_ = hub_.roster.revision();
    access_.clear();
    audiences_.clear();
    unknown_names_.clear();
}

const AreaAccess& AreaAccessCache::of(const hub::Link& link, const hub::Area& area) {
    forget_if_changed();
    const auto key = static_cast<std::uint64_t>(link.key) << 32U | static_cast<std::uint64_t>(area.key);
    const auto found = access_.find(key);
    return found != access_.end() ? found->second : access_.emplace(key, compute(link, area)).first->second;
}

const std::vector<const hub::Link*>& AreaAccessCache::audience(const hub::Area& area) {
    forget_if_changed();
    if (const auto found = audiences_.find(area.key); found != audiences_.end()) return found->second;
    std::vector<const hub::Link*> links;
    for (const hub::Link& link : hub_.roster.links()) {
        if (const AreaAccess& access = of(link, area); access.receives || !access.fault.empty()) links.push_back(&link);
    }
    return audiences_[area.key] = std::move(links);
}

// The patterns and tags in a link's lists that match no area. The tag of a removed area is not reported, unless
// another area has taken its conference number, which is what happens when an area's own tag is mistyped.
const std::vector<std::string>& AreaAccessCache::unknown_names(const hub::Link& link) {
    if (const auto found = unknown_names_.find(link.key); found != unknown_names_.end()) return found->second;
    std::vector<std::string> names;
    for (const hub::AreaSet* set : {&link.areas, &link.read_only}) {
        for (const core::AreaTag& tag : set->tags) {
            if (hub_.roster.area(tag) == nullptr && !hub_.store.areas.has_conference(tag)) names.push_back(tag.str());
        }
    }
    for (const std::string& pattern : link.areas.patterns) {
        const auto matches = [&](const hub::Area& area) { return core::matches_glob(pattern, area.tag.str()); };
        if (std::ranges::none_of(hub_.roster.areas(), matches)) names.push_back(pattern);
    }
    return unknown_names_[link.key] = std::move(names);
}

AreaAccess AreaAccessCache::compute(const hub::Link& link, const hub::Area& area) {
    const hub::Roster& roster = hub_.roster;
    AreaAccess access{.adapter = &hub_.adapter_for(link),
                      .may_join = roster.may_join(link, area),
                      .is_relay_link = hub_.relay().link_for(area) == &link,
                      .has_paused = roster.pause(link) == hub::Pause::by_link};
    access.receives = access.is_relay_link || roster.is_subscribed(link, area);
    if (!access.receives)
        access.exclusion =
            access.may_join ? "this link is not subscribed to the area" : "the area is not open to this link";
    const bool has_override = roster.has_override(link, area), is_named = link.areas.names(area);
    const bool has_dropped_it = has_override && !access.receives;

    for (const std::string& name : unknown_names(link)) {
        if (has_dropped_it || is_named || (access.receives && !link.mapped_areas.contains(core::AreaTag(name))))
            continue;
        const std::string lists =
            fmt::format("{} lists {} at {}, and there is no such area", link.name, name, link.location.str());
        // A link that creates areas may well list some that have not come yet.
        if (!link.create_areas && is_typo_of(name, area))
            access.fault = fmt::format("{}; did you mean {}?", lists, area.tag);
        else if (!access.receives)
            access.possible_mistake = fmt::format("{}; correct it if it should be {}", lists, area.tag);
    }
    if (const auto obstacle = access.adapter->obstacle(link, area); obstacle && access.fault.empty()) {
        access.possible_mistake = obstacle->reason;
        if (access.receives && (is_named || has_override || !obstacle->may_be_intended)) {
            access.fault = obstacle->reason;
        } else if (access.receives) {
            access.receives = false;
            access.exclusion = "this link has no number for the area";
        }
        access.may_join = access.may_join && access.receives;
    }
    return access;
}

}  // namespace toss
