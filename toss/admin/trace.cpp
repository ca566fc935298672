#include "toss/admin/trace.hpp"

#include <algorithm>
#include <array>

#include "hub/removal.hpp"
#include "toss/distribution.hpp"

namespace toss::admin {
namespace {

constexpr std::string_view netmail_name = "netmail";

// Every ID that someone who types `name` may mean, out of its disguise.
std::vector<core::Ids> ids_meant(std::string_view name) {
    if (name.empty()) return {};
    const std::string text(name), bare(name.substr(1, name.size() - 2));
    std::vector<core::Ids> ids{{text, {}}, {{}, text}};
    ids.push_back(name.starts_with('<') && name.ends_with('>') ? core::Ids{{}, bare} : core::Ids{'<' + text + '>', {}});
    for (std::size_t i = 0, typed = ids.size(); i < typed; ++i) {
        core::Ids unmasked = ids[i];
        unmasked.unmask();
        if (unmasked != ids[i]) ids.push_back(unmasked);
    }
    return ids;
}

std::optional<hub::MessageKey> find_by_number(Hub& hub, std::string_view name) {
    const std::size_t colon = name.rfind(':');
    const auto number = core::parse_number<std::int64_t>(name.substr(colon + 1));
    if (colon == std::string_view::npos || !number) return std::nullopt;
    const std::string_view tag = name.substr(0, colon);
    // An area may be tagged NETMAIL too; the lower-case word is always netmail.
    auto area = tag == netmail_name ? std::nullopt : hub::known_area(hub.store.database, core::AreaTag(tag));
    if (!area && core::same(tag, netmail_name)) area = hub::AreaKey::netmail;
    const auto stored = area ? hub.store.messages.find(*area, hub::MessageNumber{*number}) : std::nullopt;
    return stored ? std::optional(stored->key) : std::nullopt;
}

std::string why_still_queued(const Hub& hub, hub::LinkKey key, hub::AreaKey area) {
    const hub::Link* link = hub.roster.link(key);
    if (link == nullptr) return "the link is no longer configured";
    if (area != hub::AreaKey::netmail && hub.roster.area(area) == nullptr) return "the area is no longer configured";
    if (hub.roster.pause(*link) == hub::Pause::by_sysop) return "the link is paused";
    return link->pickup ? "it is packed when the link calls" : "it is packed once the link has no packet waiting";
}

std::string why_not_sent(const Hub& hub, const hub::Link& link, const hub::Area& area, const Trace& found) {
    const hub::Link* source = hub.roster.link(found.filing.source);
    const auto withheld = Distribution(hub, area, found.message.value(), source).withheld_from(link);
    const std::vector<const hub::Link*>& receivers = hub.roster.receivers(area);
    if (withheld != Withheld::source && std::ranges::find(receivers, &link) == receivers.end()) {
        if (hub.roster.is_subscribed(link, area)) return "this link has asked for a pause";
        return hub.roster.may_join(link, area) ? "this link is not subscribed to the area"
                                               : "the area is not open to this link";
    }
    if (withheld) return std::string(toss::to_string(*withheld));
    return "this link did not take the area when it arrived, or dropped it before it was packed";
}

void add_deliveries(Hub& hub, Trace& found, std::set<hub::LinkKey>& served) {
    for (const hub::Carrier& carrier : hub::packets_holding(hub.store.database, found.filing.key)) {
        const auto packet = hub.store.packets.find(carrier.packet);
        if (!packet) continue;
        served.insert(packet->link);
        found.legs.push_back({hub.roster.name_of(packet->link), carrier.is_published ? Outcome::sent : Outcome::staged,
                              packet, carrier.is_rescan});
    }
    for (const auto& size : hub.store.queue.sizes()) {
        const hub::Entries queue = hub.store.queue.of(size.first);
        for (auto reader = queue.read(); const auto entry = reader.next();) {
            if (entry->message != found.filing.key) continue;
            served.insert(size.first);
            found.legs.push_back({hub.roster.name_of(size.first), Outcome::queued, std::nullopt, entry->is_rescan,
                                  why_still_queued(hub, size.first, found.filing.area)});
        }
    }
}

}  // namespace

std::string_view to_string(Outcome outcome) {
    constexpr std::array<std::string_view, 4> names{"sent", "staged", "queued", "not-sent"};
    return names.at(static_cast<std::size_t>(outcome));
}

std::vector<hub::MessageKey> find_messages(Hub& hub, std::string_view name) {
    hub.store.refresh();
    name = core::trim(name);
    if (const auto key = find_by_number(hub, name)) return {*key};
    std::set<hub::MessageKey> keys;
    for (const core::Ids& id : ids_meant(name)) {
        for (const hub::MessageKey key : hub.store.prints.with_id(id)) keys.insert(key);
    }
    return {keys.begin(), keys.end()};
}

std::vector<HeldCopy> find_held(Hub& hub, std::string_view name) {
    std::set<std::pair<hub::HeldKey, std::string>> found;
    for (const core::Ids& id : ids_meant(core::trim(name))) {
        for (auto& each : hub::held_with_id(hub.store.database, id)) found.insert(std::move(each));
    }
    std::vector<HeldCopy> copies;
    for (const auto& [key, reason] : found) {
        if (auto file = hub.store.held.find(key)) copies.push_back({std::move(*file), reason});
    }
    return copies;
}

std::string short_name(const Hub& hub, const hub::Filing& filing) {
    return fmt::format(
        "{}:{}", filing.area == hub::AreaKey::netmail ? std::string(netmail_name) : hub.roster.name_of(filing.area),
        hub::raw(filing.number));
}

std::optional<Trace> trace(Hub& hub, hub::MessageKey key) {
    // Else a toss could move it from a queue to a packet between our looks at the two.
    const hub::Store::Snapshot snapshot(hub.store);
    Trace found;
    if (auto stored = hub.store.messages.find(key)) {
        found.filing = static_cast<const hub::Filing&>(*stored);
        found.message = std::move(stored->message);
    } else if (const auto filing = hub::remembered(hub.store.database, key)) {
        found.filing = *filing;
    } else {
        return std::nullopt;
    }
    found.area = hub.roster.name_of(found.filing.area);
    found.source = hub.roster.name_of(found.filing.source);
    found.packet = hub.store.packets.find(found.filing.packet);

    std::set<hub::LinkKey> served;
    add_deliveries(hub, found, served);
    const hub::Area* area = hub.roster.area(found.filing.area);
    for (const hub::Link& link : hub.roster.links()) {
        if (area == nullptr || !found.message || link.is_built_in() || served.contains(link.key)) continue;
        found.legs.push_back({.link = link.name.str(), .reason = why_not_sent(hub, link, *area, found)});
    }
    std::stable_sort(found.legs.begin(), found.legs.end(),
                     [](const Leg& a, const Leg& b) { return a.outcome < b.outcome; });
    for (const hub::Duplicate& copy : hub::duplicates_of(hub.store.database, key)) {
        found.duplicates.push_back(
            {copy, hub.roster.name_of(copy.filing.source), hub.store.packets.find(copy.filing.packet)});
    }
    return found;
}

}  // namespace toss::admin
