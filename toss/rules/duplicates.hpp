// Duplicate detection. A false duplicate loses mail and a missed one only repeats it, so a doubtful message is
// delivered. docs/architecture.md states the rule.
#pragma once

#include "toss/hub.hpp"

namespace toss {

// What is known of a message besides its text.
struct ArrivalContext {
    core::Hash content{};  // from `content_hash`
    std::string scope;     // distinguishes otherwise identical messages, such as netmail to two addresses
    // It has neither a date nor an ID. `content` then covers its whole packet, and is all that can mark it a duplicate.
    bool is_undated = false;
    bool is_retry = false;
    std::optional<hub::MessageKey> first_of_packet;  // the first message that was stored from its packet
};

struct DuplicateCheck {
    hub::HistoryEntry entry;                    // of this message
    std::optional<hub::HistoryEntry> original;  // set for a duplicate; prefers a copy from the same link
    bool is_identical = false;                  // the original has exactly the same bytes
    bool id_was_known = false;                  // its ID was seen before, on a different message
    bool was_rescanned = false;           // a rescanned copy came before, which went to the readers and no further
    bool may_be_loop = false;             // too many look-alikes were delivered; it may be looping
    core::Hash loose_hash_before_loss{};  // see core::fingerprint_before_loss; zero for most
    core::Hash loose_hash_in_ascii{};     // see core::fingerprint_in_ascii; zero if it is the same
    // A fingerprint lookup returns only the newest few look-alikes, so these are also indexed by content hash.
    bool has_look_alikes = false;
    std::optional<hub::HistoryEntry> only_look_alike;
};

// Hashes the raw bytes, so a retry under another character set gives the same hash.
core::Hash content_hash(const core::Message& message);

// Builds the message's history entry without looking for a duplicate.
hub::HistoryEntry history_entry_for(const hub::StoredMessage& mail, const ArrivalContext& context);

// For DuplicateCheck::loose_hash_in_ascii.
core::Hash loose_hash_in_ascii(const core::Message& message, const hub::HistoryEntry& entry, std::string_view scope);

DuplicateCheck find_duplicate(Hub& hub, const hub::StoredMessage& mail, const ArrivalContext& context);

// For a stored post that was rescanned to this hub: whether its ordinary copy has come since, and is stored too.
bool has_ordinary_copy(Hub& hub, const hub::StoredMessage& rescanned);

}  // namespace toss
