// Duplicate history: what is remembered of each message, found by its fingerprint or by any of its IDs.
#pragma once

#include <unordered_map>

#include "core/mail/fingerprint.hpp"
#include "hub/store/database/database.hpp"
#include "hub/store/keys.hpp"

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
    std::optional<core::Hash> content;  // of its bytes as they came
    core::Hash scope{};                 // what else makes it the message that it is, such as netmail's destination
    bool came_without_id = false;
    bool was_doubtful = false;  // it looked like an earlier message, and was let through on doubt

    core::Instant arrived;
};

// Zero for an empty ID.
core::Hash hash_of_id(std::string_view id);

class History : Table {
public:
    using Table::Table;

    // These two work within a transaction. This one gives the print its key, which is also the message's.
    MessageKey add(const HistoryEntry& entry);

    // The message is also found by this hash: the ID of a duplicate, say.
    void add_id(MessageKey message, core::Hash id);

    std::optional<HistoryEntry> find(MessageKey message);
    // The newest few with that fingerprint's shape or that ID, in `area`.
    std::vector<HistoryEntry> find(core::Hash hash, AreaKey area);
    // The messages of any area with either of these IDs, which are not in disguise; oldest first.
    std::vector<MessageKey> with_id(const core::Ids& id);

    // A transaction's hashes wait in memory, and are written in their order, which touches each page once.
    // SQL that looks for a hash in `seen` needs `write_now` first.
    void write_now(core::Hash hash);
    void flush();
    void roll_back() { pending_ = Pending(); }

private:
    using Pending = std::unordered_map<core::Hash, MessageKey>;  // the newest message for each

    void write(core::Hash hash, MessageKey message);

    Pending pending_;
};

}  // namespace hub
