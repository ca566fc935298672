#include "admin/trace.hpp"

#include <algorithm>
#include <array>

#include "toss/export/collection.hpp"
#include "toss/rules/delivery_rules.hpp"

namespace admin {
namespace {

constexpr std::string_view netmail_name = "netmail";

// Every ID that someone who types `name` may mean, each in its own format.
std::vector<core::Ids> ids_meant(std::string_view name) {
    if (name.empty()) return {};
    const std::string text(name), bare(name.substr(1, name.size() - 2));
    std::vector<core::Ids> ids{{text, {}}, {{}, text}};
    ids.push_back(name.starts_with('<') && name.ends_with('>') ? core::Ids{{}, bare} : core::Ids{'<' + text + '>', {}});
    for (std::size_t i = 0, typed = ids.size(); i < typed; ++i) {
        core::Ids native = ids[i];
        native.to_native();
        if (native != ids[i]) ids.push_back(native);
    }
    return ids;
}

std::optional<hub::MessageKey> find_by_number(toss::Hub& hub, std::string_view name) {
    const std::size_t colon = name.rfind(':');
    const auto number = core::parse_number<std::int64_t>(name.substr(colon + 1));
    if (colon == std::string_view::npos || !number) return std::nullopt;
    const std::string_view tag = name.substr(0, colon);
    // An area may be tagged NETMAIL too; the lower-case word is always netmail.
    auto area = tag == netmail_name ? std::nullopt : hub.store.areas.find(core::AreaTag(tag));
    if (!area && core::iequals(tag, netmail_name)) area = hub::AreaKey::netmail;
    const auto stored = area ? hub.store.messages.find(*area, hub::MessageNumber{*number}) : std::nullopt;
    return stored ? std::optional(stored->key) : std::nullopt;
}

LinkOutcome queued_outcome(toss::Hub& hub, const hub::StoredMessage& mail, hub::LinkKey key, hub::Entry entry) {
    const toss::Decision decision = hub.rules().decide(mail, key, toss::occasion_of(entry));
    LinkOutcome row{hub.roster.name_of(key),
                    decision.answer == toss::Answer::defer ? Outcome::deferred : Outcome::queued, std::nullopt,
                    entry.is_rescan, decision.reason};
    const hub::Link* link = hub.roster.link(key);
    if (decision.answer == toss::Answer::defer) return row;
    if (decision.answer != toss::Answer::send)
        row.reason = "as things stand it will not go by this link: " + decision.reason;
    else if (hub.roster.pause(*link) == hub::Pause::by_sysop)
        row.reason = "the link is paused";
    else
        row.reason =
            link->pickup ? "it is packed when the link calls" : "it is packed once the link has no packet waiting";
    return row;
}

// For a link of which nothing is recorded, because the post was never due to it.
std::string why_never_due(toss::Hub& hub, const hub::StoredMessage& post, const hub::Link& link) {
    if (post.source == link.key) return std::string(toss::came_from_this_link);
    if (post.envelope.was_returned) return std::string(toss::returned_to_author);
    const std::vector<const hub::Link*>& audience = hub.rules().audience(*hub.roster.area(post.area));
    // Format version 1 recorded only what it sent, so the present rules are all there is to go by.
    const bool was_recorded = hub.store.history.find(post.key).value_or(hub::HistoryEntry{}).content.has_value();
    if (!was_recorded || std::ranges::find(audience, &link) == audience.end()) {
        const toss::Decision decision = hub.rules().decide(post, link.key, toss::Occasion::arrival);
        if (decision.answer == toss::Answer::withhold) return decision.reason;
    }
    return "this link did not take the area when it arrived, or dropped it before it was packed";
}

void add_packed(toss::Hub& hub, Trace& found, std::set<hub::LinkKey>& known) {
    for (const hub::CarryingPacket& carrier : hub.store.packets.carrying(found.info.key)) {
        const auto packet = hub.store.packets.find(carrier.packet);
        if (!packet) continue;
        known.insert(packet->link);
        const bool is_waiting = packet->waiting && toss::is_still_there(*packet->waiting);
        // The next toss will record that it has gone.
        const auto collected = packet->waiting && !is_waiting ? std::optional(core::now()) : packet->collected;
        found.outcomes.push_back({hub.roster.name_of(packet->link),
                                  carrier.is_published ? Outcome::sent : Outcome::staged, packet, carrier.is_rescan, "",
                                  packet->time, collected, is_waiting});
    }
}

void add_recorded(toss::Hub& hub, Trace& found, std::set<hub::LinkKey>& known) {
    for (const hub::RecordedOutcome& each : hub.store.outcomes.of(found.info.key)) {
        constexpr std::array outcomes{Outcome::not_sent, Outcome::rerouted, Outcome::bounced};
        known.insert(each.link);
        found.outcomes.push_back({hub.roster.name_of(each.link), outcomes.at(static_cast<std::size_t>(each.kind)),
                                  std::nullopt, each.is_rescan, each.reason, each.time});
    }
}

void add_queued(toss::Hub& hub, const hub::StoredMessage& mail, Trace& found, std::set<hub::LinkKey>& known) {
    for (const auto& size : hub.store.queue.sizes()) {
        for (const hub::Entry entry : hub.store.queue.of(size.first)) {
            if (entry.message != mail.key) continue;
            known.insert(size.first);
            found.outcomes.push_back(queued_outcome(hub, mail, size.first, entry));
        }
    }
}

}  // namespace

std::string_view to_string(Outcome outcome) {
    constexpr std::array<std::string_view, 7> names{"sent",     "staged",  "queued",  "deferred",
                                                    "rerouted", "bounced", "not-sent"};
    return names.at(static_cast<std::size_t>(outcome));
}

std::string collection_text(const LinkOutcome& row) {
    if (row.collected) return "collected by " + core::format_local(*row.collected);
    return row.is_waiting ? "waiting to be collected" : "";
}

std::vector<hub::MessageKey> find_messages(toss::Hub& hub, std::string_view name) {
    hub.store.refresh();
    name = core::trim(name);
    if (const auto key = find_by_number(hub, name)) return {*key};
    std::set<hub::MessageKey> keys;
    for (const core::Ids& id : ids_meant(name)) {
        for (const hub::MessageKey key : hub.store.history.with_id(id)) keys.insert(key);
    }
    return {keys.begin(), keys.end()};
}

std::vector<HeldCopy> find_held(toss::Hub& hub, std::string_view name) {
    std::set<std::pair<hub::HeldKey, std::string>> found;
    for (const core::Ids& id : ids_meant(core::trim(name))) {
        for (auto& each : hub.store.held.with_id(id)) found.insert(std::move(each));
    }
    std::vector<HeldCopy> copies;
    for (const auto& [key, reason] : found) {
        if (auto file = hub.store.held.find(key)) copies.push_back({std::move(*file), reason});
    }
    return copies;
}

std::string short_name(const toss::Hub& hub, const hub::MessageInfo& info) {
    return fmt::format("{}:{}",
                       info.area == hub::AreaKey::netmail ? std::string(netmail_name) : hub.roster.name_of(info.area),
                       hub::raw(info.number));
}

std::optional<Trace> trace(toss::Hub& hub, hub::MessageKey key) {
    // Else a toss could move it from a queue to a packet between our looks at the two.
    const hub::Store::Snapshot snapshot(hub.store);
    Trace found;
    const auto stored = hub.store.messages.find(key);
    if (stored) {
        found.info = static_cast<const hub::MessageInfo&>(*stored);
        found.message = stored->message;
    } else if (const auto entry = hub.store.history.find(key)) {
        found.info = {.key = key, .area = entry->area, .source = entry->link, .arrived = entry->arrived};
    } else {
        return std::nullopt;
    }
    found.area = hub.roster.name_of(found.info.area);
    found.source = hub.roster.name_of(found.info.source);
    found.packet = hub.store.packets.find(found.info.packet);

    std::set<hub::LinkKey> known;
    add_packed(hub, found, known);
    add_recorded(hub, found, known);
    if (stored) add_queued(hub, *stored, found, known);
    for (const hub::Link& link : hub.roster.links()) {
        if (!stored || hub.roster.area(stored->area) == nullptr || link.is_built_in() || known.contains(link.key))
            continue;
        found.outcomes.push_back({.link = link.name.str(), .reason = why_never_due(hub, *stored, link)});
    }
    std::ranges::stable_sort(found.outcomes, {}, [&](const LinkOutcome& row) {
        const hub::Link* link = hub.roster.link(core::LinkName(row.link));
        return std::pair(row.outcome, link != nullptr ? link - hub.roster.links().data() : PTRDIFF_MAX);
    });
    for (const hub::Duplicate& copy : hub.store.duplicates.of(key)) {
        found.duplicates.push_back(
            {copy, hub.roster.name_of(copy.info.source), hub.store.packets.find(copy.info.packet)});
    }
    return found;
}

}  // namespace admin
