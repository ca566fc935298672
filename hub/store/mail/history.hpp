// Duplicate history: what is remembered of each message, found by its fingerprint or by any of its IDs.
#pragma once

#include <unordered_map>

#include "core/mail/fingerprint.hpp"
#include "hub/config/keys.hpp"
#include "hub/store/database/database.hpp"

namespace hub {

struct HistoryEntry {
    MessageKey message{};
    AreaKey area{};
    LinkKey link{};
    core::Fingerprint fingerprint;
    // Hashes of its IDs; zero for one that it lacks.
    core::Hash internet_id{};
    core::Hash fido_id{};
    core::Hash made_id{};
    bool is_rescanned = false;

    // History from format version 1 has none of these.
    std::optional<core::Hash> content;  // a hash of the message exactly as it arrived
    core::Hash scope{};                 // a hash of context that must also match, such as netmail's destination
    bool came_without_id = false;
    bool was_doubtful = false;  // it resembled an earlier message, but not enough to be refused

    core::Instant arrived;
};

// Zero for an empty ID.
core::Hash hash_of_id(std::string_view id);

class History : Table {
public:
    using Table::Table;

    // `add` and `add_id` need a transaction. `add` returns the new entry's key, which is also the message's.
    MessageKey add(const HistoryEntry& entry);

    // Indexes the message under another hash too, such as the ID of a duplicate.
    void add_id(MessageKey message, core::Hash id);

    std::optional<HistoryEntry> find(MessageKey message);
    // The newest entries in `area` (about 200 at most) under this hash: a fingerprint's loose_hash, or an ID's hash.
    std::vector<HistoryEntry> find(core::Hash hash, AreaKey area);
    // The messages of any area with either of these IDs, oldest first. Call core::Ids::to_native on `id` first.
    std::vector<MessageKey> with_id(const core::Ids& id);

    // A transaction's hashes are buffered and written in sorted order, so that each page is touched only once.
    // Call `write_now` before any SQL that looks for a hash in the `seen` table.
    void write_now(core::Hash hash);
    void flush();
    void roll_back() { pending_ = Pending(); }

private:
    using Pending = std::unordered_map<core::Hash, MessageKey>;  // the newest message for each

    void write(core::Hash hash, MessageKey message);

    Pending pending_;
};

}  // namespace hub
