// Whether a message has been here before. A false duplicate loses mail and a missed one only repeats it, so doubt is
// settled for delivery. docs/architecture.md states the rule.
#pragma once

#include "toss/hub.hpp"

namespace toss {

// What is known of a message besides its text.
struct ArrivalContext {
    core::Hash content{};  // from `content_hash`
    std::string scope;     // tells apart messages that are alike but for it, such as netmail to two addresses
    // It came with neither a date nor an ID, so `content` takes in its whole packet, and only that can make it a copy.
    bool is_undated = false;
    bool is_retry = false;
    std::optional<hub::MessageKey> first_of_packet;  // the first message that was stored from its packet
};

struct DuplicateCheck {
    hub::HistoryEntry entry;                    // of this message
    std::optional<hub::HistoryEntry> original;  // if it is a copy; one from the same link before any other
    bool is_repeat = false;                     // the original is these very bytes
    bool id_was_known = false;                  // on a different message
    bool was_rescanned = false;           // a rescanned copy came before, which went to the readers and no further
    bool may_be_ring = false;             // too many like it have been let through
    core::Hash loose_hash_before_loss{};  // see core::fingerprint_before_loss; zero for most
    // The fingerprint finds only the newest of many look-alikes. These must be found by their content too.
    bool has_look_alikes = false;
    std::optional<hub::HistoryEntry> only_look_alike;
};

// Of the bytes as they came, so a retry under another character set gives the same.
core::Hash content_hash(const core::Message& message);

// The print alone, for a message that is taken without asking.
hub::HistoryEntry history_entry_for(const hub::StoredMessage& mail, const ArrivalContext& context);

DuplicateCheck find_duplicate(Hub& hub, const hub::StoredMessage& mail, const ArrivalContext& context);

// For a stored post that was rescanned to this hub: whether its ordinary copy has come since, and is stored too.
bool has_ordinary_copy(Hub& hub, const hub::StoredMessage& rescanned);

}  // namespace toss
