#include "admin/status.hpp"

#include <algorithm>

#include "core/os/folder.hpp"
#include "toss/export/collection.hpp"
#include "toss/rules/delivery_rules.hpp"

namespace admin {
namespace {

std::map<std::string, HeldSummary> held_by_sender(toss::Hub& hub) {
    std::map<std::string, HeldSummary> summaries;
    for (const hub::HeldKey key : hub.store.held.keys()) {
        const auto held = hub.store.held.find(key);
        if (!held) continue;
        const std::string sender = held->link != hub::LinkKey::hub ? hub.roster.name_of(held->link) : held->sender;
        HeldSummary& summary = summaries[sender];
        summary.sender = sender;
        ++summary.files;
        summary.messages += held->messages;
        summary.oldest = std::min(summary.oldest.value_or(held->time), held->time);
        summary.reason = held->items.at(0).reason;
    }
    return summaries;
}

void count_uncollected(toss::Hub& hub, LinkStatus& status) {
    for (auto packet = hub.store.packets.next_waiting(status.key, hub::PacketKey::none); packet;
         packet = hub.store.packets.next_waiting(status.key, packet->key)) {
        if (!toss::is_still_there(packet->waiting.value())) continue;
        status.uncollected += packet->messages;
        const hub::Link* link = status.link;
        // A spool's packet is still fetched from there, whatever has changed.
        if (link != nullptr && link->has_changed_owner(packet->owner) &&
            (!link->has_spool() || packet->waiting != hub.config.outgoing_packet(*link)))
            status.misplaced.push_back(*packet);
    }
}

LinkStatus status_of_link(const toss::Hub& hub, hub::LinkKey key, const hub::LinkActivity& activity) {
    LinkStatus status{.name = hub.roster.name_of(key),
                      .key = key,
                      .link = hub.roster.link(key),
                      .heard = activity.heard,
                      .packed = activity.packed,
                      .collected = activity.collected,
                      .has_packet_waiting = activity.waiting && toss::is_still_there(*activity.waiting),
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

// `areas` remembers each message's area, since most queues hold the same ones.
std::vector<Deferred> deferred_for(toss::Hub& hub, hub::LinkKey link,
                                   std::unordered_map<hub::MessageKey, hub::AreaKey>& areas) {
    std::map<std::pair<hub::AreaKey, std::string>, std::uint64_t> counts;
    for (const hub::Entry entry : hub.store.queue.of(link)) {
        const auto [area, is_new] = areas.try_emplace(entry.message);
        if (is_new) area->second = hub.store.messages.info(entry.message).value_or(hub::MessageInfo{}).area;
        const hub::Area* configured = hub.roster.area(area->second);
        const bool is_post = area->second != hub::AreaKey::netmail;
        if (const auto reason = is_post ? hub.rules().deferral(link, area->second, entry) : std::nullopt) {
            ++counts[{area->second, std::string(*reason)}];
            continue;
        }
        // Nothing else defers a post in one of the link's own areas, so most mail need not be read.
        if (is_post && hub.rules().receives(*hub.roster.link(link), *configured)) continue;
        const auto mail = hub.store.messages.find(entry.message);
        const toss::Decision decision =
            mail ? hub.rules().decide(*mail, link, toss::occasion_of(entry)) : toss::Decision{};
        if (decision.answer == toss::Answer::defer) ++counts[{area->second, decision.reason}];
    }
    std::vector<Deferred> deferred;
    for (const auto& [cause, count] : counts) {
        const bool is_area_gone = cause.first != hub::AreaKey::netmail && hub.roster.area(cause.first) == nullptr;
        deferred.push_back({hub.roster.name_of(cause.first), cause.second, count, is_area_gone});
    }
    return deferred;
}

}  // namespace

std::string_view to_string(LinkState state) {
    constexpr std::array<std::string_view, 7> names{"removed", "trouble", "paused", "stale", "held", "deferred", "ok"};
    return names.at(static_cast<std::size_t>(state));
}

LinkState LinkStatus::state() const {
    if (link == nullptr) return LinkState::removed;
    if (trouble) return LinkState::trouble;
    if (pause != hub::Pause::none) return LinkState::paused;
    if (is_stale) return LinkState::stale;
    if (held.files > 0) return LinkState::held;
    return deferred.empty() ? LinkState::ok : LinkState::deferred;
}

std::uint64_t LinkStatus::deferred_count() const {
    std::uint64_t sum = 0;
    for (const Deferred& each : deferred) sum += each.messages;
    return sum;
}

std::string LinkStatus::misplaced_text() const {
    const hub::PacketRecord& first = misplaced.at(0);
    return fmt::format(
        "{}{} was packed when this link was \"{}\", and still waits there; hand it over yourself, or delete it and "
        "rescan",
        first.waiting.value().string(),
        misplaced.size() > 1 ? fmt::format(" (with {} more)", misplaced.size() - 1) : "",
        core::trim(first.owner.value()));
}

std::uint64_t HubStatus::deferred() const {
    std::uint64_t sum = 0;
    for (const LinkStatus& link : links) sum += link.deferred_count();
    return sum;
}

std::uint64_t HubStatus::queued() const {
    std::uint64_t sum = 0;
    for (const LinkStatus& link : links) sum += link.queued;
    return sum;
}

std::vector<std::string> HubStatus::deferral_concerns() const {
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
    for (const LinkStatus& each : links) {
        for (const Deferred& mail : each.deferred) {
            if (each.link == nullptr || mail.is_area_gone) continue;
            const std::string way_out =
                each.link->is_built_in() ? ""
                                         : fmt::format(". To drop them instead, run \"qwkhub link unsubscribe {} {}\"",
                                                       each.name, mail.area);
            lines.push_back(fmt::format("{} has {} deferred in {}: {}{}", each.name, mail.messages, mail.area,
                                        mail.reason, way_out));
        }
    }
    return lines;
}

std::vector<std::string> HubStatus::concerns() const {
    std::vector<std::string> lines = deferral_concerns();
    for (const LinkStatus& each : links) {
        if (each.link == nullptr) continue;
        if (each.trouble) lines.push_back(fmt::format("{}: {}", each.name, *each.trouble));
        if (!each.misplaced.empty()) lines.push_back(fmt::format("{}: {}", each.name, each.misplaced_text()));
        if (!each.is_stale) continue;
        const auto last = std::max(each.heard, each.collected);
        lines.push_back(fmt::format("{} is stale: {}", each.name,
                                    last ? "it last called on " + core::format_local(*last) : "it has never called"));
    }
    for (const HeldSummary& each : held) {
        lines.push_back(fmt::format("held from {} (files: {}, messages: {}): {}; see \"qwkhub bad list\"", each.sender,
                                    each.files, each.messages, each.reason));
    }
    for (const toss::RelayState& each : groups) {
        if (!each.failed.empty())
            lines.push_back(
                fmt::format("{}: its GroupMail date cannot pass {}", each.area->tag, fmt::join(each.failed, ", ")));
    }
    return lines;
}

HubStatus hub_status(toss::Hub& hub) {
    hub.store.refresh();
    const hub::Store::Snapshot snapshot(hub.store);  // a toss may be recording collections meanwhile
    HubStatus status;
    const auto summaries = held_by_sender(hub);
    const auto queued = hub.store.queue.sizes();
    const auto activities = hub.store.links.activity();
    std::unordered_map<hub::MessageKey, hub::AreaKey> areas;
    const auto add = [&](hub::LinkKey key) {
        LinkStatus& link = status.links.emplace_back(status_of_link(hub, key, activities.at(key)));
        if (queued.contains(key)) link.queued = queued.at(key);
        link.deferred = deferred_for(hub, key, areas);
        for (const Deferred& each : link.deferred) {
            if (each.is_area_gone && std::ranges::find(status.areas_gone, each.area) == status.areas_gone.end())
                status.areas_gone.push_back(each.area);
        }
        count_uncollected(hub, link);
        if (summaries.contains(link.name)) link.held = summaries.at(link.name);
    };
    for (const hub::Link& link : hub.roster.links()) {
        if (!link.is_built_in() || queued.contains(link.key) || activities.at(link.key).trouble) add(link.key);
    }
    for (const auto& entry : queued) {
        if (hub.roster.link(entry.first) == nullptr) add(entry.first);
    }
    for (const auto& entry : summaries) status.held.push_back(entry.second);
    for (const auto& entry : hub.store.messages.area_counts()) status.messages += entry.second.messages;
    for (hub::OutcomeCount& each : hub.store.outcomes.unsent_since(core::now() - unsent_days))
        status.unsent.push_back({hub.roster.name_of(each.link), each.kind, std::move(each.reason), each.messages});
    status.groups = hub.relay().states();
    if (const auto file = core::file_info(hub.config.paths.database)) status.database_bytes = file->size;
    return status;
}

std::vector<AreaStatus> area_statuses(toss::Hub& hub) {
    hub.store.refresh();
    auto counts = hub.store.messages.area_counts();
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

}  // namespace admin
