#include "toss/export/queue_review.hpp"

#include <algorithm>
#include <unordered_set>

#include "toss/export/recall.hpp"
#include "toss/import/intake.hpp"
#include "toss/rules/delivery_rules.hpp"
#include "toss/rules/relay.hpp"

namespace toss {
namespace {

using Keys = std::unordered_set<hub::MessageKey>;

// Netmail and relayed posts from key `least` on. Only these have a route that can change; other posts are never moved.
Keys routed_mail(Hub& hub, hub::MessageKey least) {
    Keys keys;
    const auto add = [&](hub::AreaKey area) {
        for (const hub::MessageKey key : hub.store.messages.keys_from_key(area, least)) keys.insert(key);
    };
    add(hub::AreaKey::netmail);
    for (const hub::Area& area : hub.roster.areas()) {
        if (hub.relay().link_for(area) != nullptr) add(area.key);
    }
    return keys;
}

class QueueReview {
public:
    QueueReview(Hub& hub, Report& report) : hub_(hub), intake_(hub, report) {}

    // With `is_removed`, netmail is decided as if it had just come.
    void review_queue(hub::LinkKey link, const hub::Entries& queue, const Keys& routed, bool is_removed) {
        for (const hub::Entry entry : queue) {
            if (!routed.contains(entry.message) || !hub_.store.messages.load(entry.message, mail_)) continue;
            const bool as_new = is_removed && mail_.area == hub::AreaKey::netmail;
            Decision decision = hub_.rules().decide(mail_, as_new ? hub::LinkKey::hub : link, occasion_of(entry));
            if (decision.answer == Answer::reroute || decision.answer == Answer::bounce)
                changes_[link].emplace(entry.message, std::move(decision));
        }
    }

    [[nodiscard]] bool has_changes() const { return !changes_.empty(); }

    // Within a transaction.
    void carry_out() {
        for (const auto& [link, decisions] : changes_) {
            std::map<hub::MessageKey, hub::Outcome> outcomes;
            for (const auto& [message, decision] : decisions) {
                const hub::Outcome& outcome = outcomes[message] = decision.answer == Answer::reroute
                                                                      ? reroute(link, message, decision)
                                                                      : bounce(link, message, decision);
                ++counts_[outcome];
            }
            hub_.store.queue.remove(link, [&](hub::Entry entry) {
                const auto found = outcomes.find(entry.message);
                return found != outcomes.end() && !entry.is_rescan ? std::optional(found->second) : std::nullopt;
            });
        }
    }

    void log() const {
        for (const auto& [outcome, count] : counts_) log_outcome(hub_, outcome, count);
    }

private:
    hub::Outcome reroute(hub::LinkKey from, hub::MessageKey message, const Decision& decision) {
        const hub::LinkKey to = decision.link->key;
        // The new relay link may be a subscriber, and have the post in its queue already.
        const auto [queued, is_first] = queued_.try_emplace(to);
        if (is_first) {
            const hub::Entries queue = hub_.store.queue.of(to);
            for (const hub::Entry entry : queue) {
                if (!entry.is_rescan) queued->second.insert(entry.message);
            }
        }
        if (queued->second.insert(message).second) hub_.store.queue.add(to, {message});
        return {from, hub::OutcomeKind::rerouted, decision.reason, true, to};
    }

    hub::Outcome bounce(hub::LinkKey from, hub::MessageKey message, const Decision& decision) {
        if (intake_.return_stored(hub_.store.messages.find(message).value(), decision.reason))
            return {from, hub::OutcomeKind::bounced, decision.reason, true};
        return {from, hub::OutcomeKind::withheld, decision.reason + "; a robot's mail is not bounced", true};
    }

    Hub& hub_;
    Intake intake_;
    hub::StoredMessage mail_;
    std::map<hub::LinkKey, std::map<hub::MessageKey, Decision>> changes_;
    std::map<hub::LinkKey, Keys> queued_;
    std::map<hub::Outcome, std::uint64_t> counts_;
};

}  // namespace

void review_queues(Hub& hub, Report& report, const std::vector<const hub::Link*>* links) {
    take_back_from_new_owners(hub, report);
    std::map<hub::LinkKey, hub::Entries> queues;
    std::optional<hub::MessageKey> least;
    for (const auto& size : hub.store.queue.sizes()) {
        if (links != nullptr && std::ranges::find(*links, hub.roster.link(size.first)) == links->end()) continue;
        const hub::Entries& queue = queues[size.first] = hub.store.queue.of(size.first);
        least = std::min(least.value_or(queue.least()), queue.least());
    }
    const Keys routed = least ? routed_mail(hub, *least) : Keys{};
    if (routed.empty()) return;
    QueueReview review(hub, report);
    for (const auto& [link, queue] : queues) review.review_queue(link, queue, routed, false);
    if (!review.has_changes()) return;
    hub::Store::Transaction transaction(hub.store);
    review.carry_out();
    transaction.commit();
    review.log();
}

void close_queue(Hub& hub, Report& report, hub::LinkKey link) {
    take_back_staged(hub, link);
    hub::Store::Transaction transaction(hub.store);
    const hub::Entries queue = hub.store.queue.of(link);
    QueueReview review(hub, report);
    if (!queue.empty()) review.review_queue(link, queue, routed_mail(hub, queue.least()), true);
    review.carry_out();
    hub.store.queue.remove(link, [&](hub::Entry /*entry*/) {
        return hub::Outcome{link, hub::OutcomeKind::withheld, "the sysop removed the link", true};
    });
    hub.store.links.remove(link);
    transaction.commit();
    review.log();
}

std::uint64_t withhold_queued(Hub& hub, hub::LinkKey link, hub::AreaKey area, std::string_view reason) {
    const hub::Entries queue = hub.store.queue.of(link);
    if (queue.empty()) return 0;
    const std::vector<hub::MessageKey> newest_first = hub.store.messages.keys_from_key(area, queue.least());
    const hub::Outcome outcome{link, hub::OutcomeKind::withheld, std::string(reason), true};
    return hub.store.queue.remove(link, [&](hub::Entry entry) {
        return std::ranges::binary_search(newest_first, entry.message, std::greater()) ? std::optional(outcome)
                                                                                       : std::nullopt;
    });
}

void log_outcome(Hub& hub, const hub::Outcome& outcome, std::uint64_t count) {
    hub.log.write(fmt::format("{}: {} queued for {}: {}", hub::to_string(outcome.kind), count,
                              hub.roster.name_of(outcome.link), outcome.reason));
}

}  // namespace toss
