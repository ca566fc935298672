#include "toss/rules/subscriptions.hpp"

#include <unordered_set>

#include "toss/export/queue_review.hpp"
#include "toss/rules/delivery_rules.hpp"
#include "toss/rules/relay.hpp"

namespace toss {

namespace {
// AREA:NUMBER for each area that was left, with the number of its last message at that time.
constexpr std::string_view left_note = "areas left";
}  // namespace

std::vector<const hub::Area*> Subscriptions::available() const {
    std::vector<const hub::Area*> areas;
    for (const hub::Area& area : hub_.roster.areas()) {
        if (hub_.roster.may_join(link_, area)) areas.push_back(&area);
    }
    return areas;
}

std::vector<const hub::Area*> Subscriptions::subscribed() const {
    std::vector<const hub::Area*> areas = available();
    std::erase_if(areas, [&](const hub::Area* area) { return !hub_.roster.is_subscribed(link_, *area); });
    return areas;
}

Change Subscriptions::subscribe(const hub::Area& area, Requester requester) {
    if (hub_.roster.is_subscribed(link_, area)) return Change::already_so;
    if (area.pass_through || (requester == Requester::link && !hub_.roster.may_join(link_, area)))
        return Change::refused;
    hub_.roster.set_subscribed(link_, area, true,
                               requester == Requester::sysop ? std::optional(area.restricted) : std::nullopt);
    return Change::done;
}

Change Subscriptions::unsubscribe(const hub::Area& area, Requester requester) {
    const bool was_subscribed = hub_.roster.is_subscribed(link_, area);
    set_left_at(area, std::nullopt);
    if (was_subscribed || requester == Requester::sysop)
        hub_.roster.set_subscribed(link_, area, false,
                                   requester == Requester::sysop ? std::optional(false) : std::nullopt);
    // Mail may be deferred for a link that is not subscribed.
    if (hub_.relay().link_for(area) != &link_) {
        withhold_queued(
            hub_, link_.key, area.key,
            requester == Requester::sysop ? "the sysop unsubscribed this link" : "this link dropped the area");
    }
    return was_subscribed ? Change::done : Change::already_so;
}

void Subscriptions::leave(const hub::Area& area) {
    hub_.roster.set_subscribed(link_, area, false, std::nullopt);
    set_left_at(area, hub_.store.messages.range(area.key).high);
}

std::optional<hub::MessageNumber> Subscriptions::left_at(const hub::Area& area) const {
    const std::string record = hub_.store.notes.get(link_.key, left_note).value_or("");
    for (std::string_view entry : core::words(record)) {
        if (core::take_until(entry, ':') == std::to_string(hub::raw(area.key)))
            return hub::MessageNumber{core::parse_number<std::int64_t>(entry).value()};
    }
    return std::nullopt;
}

void Subscriptions::set_left_at(const hub::Area& area, std::optional<hub::MessageNumber> number) {
    const std::string before = hub_.store.notes.get(link_.key, left_note).value_or("");
    const std::string key = fmt::format("{}:", hub::raw(area.key));
    std::string record = number ? fmt::format("{}{} ", key, hub::raw(*number)) : "";
    for (const std::string_view entry : core::words(before)) {
        if (!entry.starts_with(key)) record.append(entry) += ' ';
    }
    if (record != before) hub_.store.notes.set(link_.key, left_note, record);
}

hub::MessageNumber Subscriptions::last(const hub::Area& area, std::uint64_t count) {
    const auto high = static_cast<std::uint64_t>(hub_.store.messages.range(area.key).high);
    return hub::MessageNumber(high - std::min(count, high) + 1);
}

std::uint64_t Subscriptions::rescan(const hub::Area& area, hub::MessageNumber first) {
    const hub::Entries queue = hub_.store.queue.of(link_.key);
    std::unordered_set<hub::MessageKey> queued;
    for (const hub::Entry entry : queue) queued.insert(entry.message);
    std::uint64_t count = 0;
    hub::StoredMessage stored;
    for (const hub::MessageKey key : hub_.store.messages.keys_from_number(area.key, first)) {
        if (queued.contains(key) || !hub_.store.messages.load(key, stored)) continue;
        if (!hub_.rules().decide(stored, link_.key, Occasion::rescan).is_to_be_queued()) continue;
        hub_.store.queue.add(link_.key, {key, true});
        ++count;
    }
    return count;
}

std::uint64_t Subscriptions::set_pointer(const hub::Area& area, hub::MessageNumber first) {
    withhold_queued(hub_, link_.key, area.key, "this link moved its last-read pointer");
    return rescan(area, first);
}

Change Subscriptions::pause(Requester requester) {
    const hub::Pause wanted = requester == Requester::sysop ? hub::Pause::by_sysop : hub::Pause::by_link;
    const hub::Pause present = hub_.roster.pause(link_);
    if (present == wanted || present == hub::Pause::by_sysop) return Change::already_so;
    hub_.roster.set_pause(link_, wanted);
    return Change::done;
}

Change Subscriptions::resume(Requester requester) {
    const hub::Pause present = hub_.roster.pause(link_);
    if (present == hub::Pause::none) return Change::already_so;
    if (present == hub::Pause::by_sysop && requester == Requester::link) return Change::refused;
    hub_.roster.set_pause(link_, hub::Pause::none);
    return Change::done;
}

}  // namespace toss
