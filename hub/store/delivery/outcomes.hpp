// What became of the mail that a link did not get. What it did get is recorded with the packet
// (hub/store/delivery/packets.hpp). Like a queue, a row holds a whole list, at about a byte a message.
#pragma once

#include <map>
#include <vector>

#include "hub/store/database/database.hpp"
#include "hub/store/delivery/entries.hpp"

namespace hub {

// The values are stored.
enum class OutcomeKind : std::uint8_t { withheld, rerouted, bounced };

std::string_view to_string(OutcomeKind kind);

struct Outcome {
    LinkKey link{};  // LinkKey::hub: netmail that had no route when it arrived
    OutcomeKind kind = OutcomeKind::withheld;
    std::string reason;
    bool was_queued = false;  // false: it was decided on arrival
    LinkKey new_link{};       // of rerouted mail

    friend auto operator<=>(const Outcome&, const Outcome&) = default;  // NOLINT(modernize-use-nullptr)
};

struct RecordedOutcome : Outcome {
    core::Instant time;
    bool is_rescan = false;
};

struct OutcomeCount {
    LinkKey link{};
    OutcomeKind kind{};
    std::string reason;
    std::uint64_t messages = 0;
};

class Outcomes : Table {
public:
    using Table::Table;

    // Within a transaction.
    void record(const Outcome& outcome, Entry entry) { pending_[outcome].add(entry); }

    // Oldest first.
    std::vector<RecordedOutcome> of(MessageKey message);
    // Bounces, reroutes, and mail that left a queue unsent. Mail that was withheld on arrival is not counted.
    std::vector<OutcomeCount> unsent_since(core::Instant time);
    bool was_rerouted_to(MessageKey message, LinkKey link) { return has(message, OutcomeKind::rerouted, link); }
    bool was_bounced(MessageKey message) { return has(message, OutcomeKind::bounced, LinkKey{}); }

    void flush();
    void roll_back() { pending_.clear(); }

private:
    bool has(MessageKey message, OutcomeKind kind, LinkKey new_link);

    std::map<Outcome, Entries> pending_;
};

}  // namespace hub
