#include "toss/admin/status.hpp"

#include <algorithm>

#include "core/folder.hpp"
#include "hub/history.hpp"

namespace toss::admin {
namespace {

std::map<std::string, Backlog> backlogs_by_sender(Hub& hub) {
    std::map<std::string, Backlog> backlogs;
    for (const hub::HeldKey key : hub.store.held.keys()) {
        const auto held = hub.store.held.find(key);
        if (!held) continue;
        const std::string sender = held->link != hub::LinkKey::hub ? hub.roster.name_of(held->link) : held->sender;
        Backlog& backlog = backlogs[sender];
        backlog.sender = sender;
        ++backlog.files;
        backlog.messages += held->messages;
        backlog.oldest = std::min(backlog.oldest.value_or(held->time), held->time);
        backlog.reason = held->items.at(0).reason;
    }
    return backlogs;
}

// A folder that cannot be read must not hide the state of the other links.
bool is_still_there(const core::Path& packet) {
    try {
        return core::path_exists(packet);
    } catch (const core::TryLater&) {
        return true;
    }
}

LinkStatus status_of_link(const Hub& hub, hub::LinkKey key, const hub::LinkActivity& activity) {
    LinkStatus status{.name = hub.roster.name_of(key),
                      .key = key,
                      .link = hub.roster.link(key),
                      .heard = activity.heard,
                      .packed = activity.packed,
                      .collected = activity.collected,
                      .has_packet_waiting = activity.waiting && is_still_there(*activity.waiting),
                      .trouble = activity.trouble};
    if (status.link == nullptr || status.link->is_built_in()) return status;
    const hub::Link& link = *status.link;
    status.pause = hub.roster.pause(link);
    for (const hub::Area& area : hub.roster.areas()) status.areas += hub.roster.is_subscribed(link, area) ? 1U : 0U;
    // The next toss will note that the packet has gone.
    const bool has_just_collected = activity.waiting && !status.has_packet_waiting;
    const core::Instant last_sign = std::max(
        {activity.added, activity.heard.value_or(activity.added), activity.collected.value_or(activity.added)});
    status.is_stale = link.stale_days.count() > 0 && status.pause == hub::Pause::none && !has_just_collected &&
                      core::now() - last_sign > link.stale_days;
    return status;
}

// The queues are read only if some stored mail is of such an area.
std::vector<std::string> areas_gone_with_queues(Hub& hub, const std::map<hub::AreaKey, hub::AreaCount>& counts) {
    std::set<hub::AreaKey> gone;
    for (const auto& entry : counts) {
        if (entry.first != hub::AreaKey::netmail && hub.roster.area(entry.first) == nullptr) gone.insert(entry.first);
    }
    std::vector<std::string> tags;
    for (const auto& size : hub.store.queue.sizes()) {
        if (gone.empty()) break;
        const hub::Entries queue = hub.store.queue.of(size.first);
        for (auto reader = queue.read(); const auto entry = reader.next();) {
            const auto filing = hub.store.messages.filing(entry->message);
            if (filing && gone.erase(filing->area) > 0) tags.push_back(hub.roster.name_of(filing->area));
        }
    }
    return tags;
}

}  // namespace

std::string_view to_string(LinkState state) {
    constexpr std::array<std::string_view, 6> names{"removed", "trouble", "paused", "stale", "held", "ok"};
    return names.at(static_cast<std::size_t>(state));
}

LinkState LinkStatus::state() const {
    if (link == nullptr) return LinkState::removed;
    if (trouble) return LinkState::trouble;
    if (pause != hub::Pause::none) return LinkState::paused;
    if (is_stale) return LinkState::stale;
    return held.files > 0 ? LinkState::held : LinkState::ok;
}

std::uint64_t HubStatus::queued() const {
    std::uint64_t sum = 0;
    for (const LinkStatus& link : links) sum += link.queued;
    return sum;
}

std::vector<std::string> HubStatus::stranded() const {
    std::vector<std::string> lines;
    for (const LinkStatus& each : links) {
        if (each.link != nullptr) continue;
        lines.push_back(fmt::format(
            "{0} is no longer configured, and has {1} queued; declare it again, or run \"qwkhub link remove {0}\"",
            each.name, each.queued));
    }
    for (const std::string& tag : areas_gone) {
        lines.push_back(
            fmt::format("{0} is no longer configured, and its mail is still queued; declare it again, or run \"qwkhub "
                        "area remove {0}\"",
                        tag));
    }
    return lines;
}

std::vector<std::string> HubStatus::concerns() const {
    std::vector<std::string> lines = stranded();
    for (const LinkStatus& each : links) {
        if (each.link == nullptr) continue;
        if (each.trouble) lines.push_back(fmt::format("{}: {}", each.name, *each.trouble));
        if (!each.is_stale) continue;
        const auto last = std::max(each.heard, each.collected);
        lines.push_back(fmt::format("{} is stale: {}", each.name,
                                    last ? "it last called on " + core::format_local(*last) : "it has never called"));
    }
    for (const Backlog& each : held) {
        lines.push_back(fmt::format("held from {} (files: {}, messages: {}): {}; see \"qwkhub bad list\"", each.sender,
                                    each.files, each.messages, each.reason));
    }
    for (const GroupState& each : groups) {
        if (!each.failed.empty())
            lines.push_back(
                fmt::format("{}: its GroupMail date cannot pass {}", each.area->tag, fmt::join(each.failed, ", ")));
    }
    return lines;
}

HubStatus hub_status(Hub& hub) {
    hub.store.refresh();
    HubStatus status;
    const auto backlogs = backlogs_by_sender(hub);
    const auto queued = hub.store.queue.sizes();
    const auto activities = hub.store.activity.all();
    const auto add = [&](hub::LinkKey key) {
        LinkStatus& link = status.links.emplace_back(status_of_link(hub, key, activities.at(key)));
        if (queued.contains(key)) link.queued = queued.at(key);
        if (backlogs.contains(link.name)) link.held = backlogs.at(link.name);
    };
    for (const hub::Link& link : hub.roster.links()) {
        if (!link.is_built_in() || queued.contains(link.key) || activities.at(link.key).trouble) add(link.key);
    }
    for (const auto& entry : queued) {
        if (hub.roster.link(entry.first) == nullptr) add(entry.first);
    }
    for (const auto& entry : backlogs) status.held.push_back(entry.second);
    const auto counts = hub::area_counts(hub.store.database);
    for (const auto& entry : counts) status.messages += entry.second.messages;
    status.areas_gone = areas_gone_with_queues(hub, counts);
    status.groups = group_states(hub);
    if (const auto file = core::file_info(hub.config.paths.database)) status.database_bytes = file->size;
    return status;
}

std::vector<AreaStatus> area_statuses(Hub& hub) {
    hub.store.refresh();
    auto counts = hub::area_counts(hub.store.database);
    std::vector<AreaStatus> statuses;
    for (const hub::Area& area : hub.roster.areas()) {
        AreaStatus& status = statuses.emplace_back(
            AreaStatus{&area, counts[area.key].messages, hub.store.messages.range(area.key), counts[area.key].newest});
        for (const hub::Link& link : hub.roster.links()) {
            if (hub.roster.is_subscribed(link, area)) status.subscribers.push_back(&link);
        }
    }
    return statuses;
}

}  // namespace toss::admin
