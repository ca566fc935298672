#include "hub/store/mail/history.hpp"

#include <algorithm>

#include "core/layout.hpp"

namespace hub {
namespace {

using StoredHash = core::Little<std::uint64_t>;

struct StoredDigest {
    StoredHash loose_hash, letters;
    core::Le32 foreign;
};
struct StoredEntry {
    StoredDigest text, whole;
    StoredHash internet_id, fido_id, made_id;
    std::uint8_t is_rescanned;
};
// Format version 2 appends these fields to StoredEntry.
struct StoredEntry2 {
    StoredEntry first;
    StoredHash content, scope;
    std::uint8_t came_without_id, was_doubtful;
};

StoredHash to_stored(core::Hash hash) {
    return static_cast<std::uint64_t>(hash);
}
StoredDigest to_stored(const core::Digest& digest) {
    return {to_stored(digest.loose_hash), to_stored(digest.letters), digest.foreign};
}
core::Hash from_stored(StoredHash hash) {
    return core::Hash{std::uint64_t{hash}};
}
core::Digest from_stored(const StoredDigest& digest) {
    return {from_stored(digest.loose_hash), from_stored(digest.letters), digest.foreign};
}

// From the columns message, area, link, arrived and print.
HistoryEntry history_entry_in(const Database& database, const Rows& rows) {
    const auto stored = core::read_record<StoredEntry>(rows.view(4));
    if (!stored) database.fail_damaged("a row of the duplicate history is cut off");
    HistoryEntry entry{rows.get<MessageKey>(0),
                       rows.get<AreaKey>(1),
                       rows.get<LinkKey>(2),
                       {from_stored(stored->text), from_stored(stored->whole)},
                       from_stored(stored->internet_id),
                       from_stored(stored->fido_id),
                       from_stored(stored->made_id),
                       stored->is_rescanned != 0};
    entry.arrived = rows.get<core::Instant>(3);
    if (const auto more = core::read_record<StoredEntry2>(rows.view(4))) {
        entry.content = from_stored(more->content);
        entry.scope = from_stored(more->scope);
        entry.came_without_id = more->came_without_id != 0;
        entry.was_doubtful = more->was_doubtful != 0;
    }
    return entry;
}

}  // namespace

core::Hash hash_of_id(std::string_view id) {
    return id.empty() ? core::Hash{} : core::hash_of(id);
}

MessageKey History::add(const HistoryEntry& entry) {
    const StoredEntry2 stored{
        {to_stored(entry.fingerprint.text), to_stored(entry.fingerprint.whole), to_stored(entry.internet_id),
         to_stored(entry.fido_id), to_stored(entry.made_id), entry.is_rescanned},
        to_stored(entry.content.value_or(core::Hash{})),
        to_stored(entry.scope),
        entry.came_without_id,
        entry.was_doubtful};
    // Keys are not used again, because expiry always leaves the newest row.
    database_.run("INSERT INTO prints (area, link, arrived, print) VALUES (?, ?, ?, ?)", entry.area, entry.link,
                  entry.arrived, Blob{core::record_bytes(stored)});
    const auto key = MessageKey{database_.last_row()};
    for (const core::Hash hash :
         {entry.fingerprint.whole.loose_hash, entry.internet_id, entry.fido_id, entry.made_id}) {
        add_id(key, hash);
    }
    return key;
}

void History::add_id(MessageKey message, core::Hash id) {
    constexpr std::size_t max_pending = 500'000;  // 30 MB
    if (id == core::Hash{}) return;
    MessageKey& newest = pending_.try_emplace(id, message).first->second;
    if (newest != message) write(id, std::min(newest, message));
    newest = std::max(newest, message);
    if (pending_.size() >= max_pending) flush();
}

void History::write(core::Hash hash, MessageKey message) {
    database_.run("INSERT OR IGNORE INTO seen VALUES (?, ?)", hash, message);
}

void History::write_now(core::Hash hash) {
    if (const auto entry = pending_.extract(hash)) write(hash, entry.mapped());
}

void History::flush() {
    std::vector<std::pair<core::Hash, MessageKey>> entries(pending_.begin(), pending_.end());
    pending_ = Pending();
    // Sort as signed numbers, as SQLite does.
    std::ranges::sort(entries, {}, [](const auto& entry) { return static_cast<std::int64_t>(entry.first); });
    for (const auto& [hash, message] : entries) write(hash, message);
}

std::optional<HistoryEntry> History::find(MessageKey message) {
    Rows row = database_.query("SELECT message, area, link, arrived, print FROM prints WHERE message = ?", message);
    return row.next() ? std::optional(history_entry_in(database_, row)) : std::nullopt;
}

std::vector<HistoryEntry> History::find(core::Hash hash, AreaKey area) {
    std::vector<HistoryEntry> found;
    if (hash == core::Hash{}) return found;
    if (const auto waiting = pending_.find(hash); waiting != pending_.end()) {
        if (const auto entry = find(waiting->second); entry && entry->area == area) found.push_back(*entry);
    }
    // Bounded, so that a sender that gives every message one ID cannot make a toss quadratic.
    for (Rows rows = database_.query("SELECT message, area, link, arrived, print FROM seen CROSS JOIN prints USING "
                                     "(message) WHERE hash = ? AND area = ? ORDER BY seen.message DESC LIMIT 200",
                                     hash, area);
         rows.next();)
        found.push_back(history_entry_in(database_, rows));
    return found;
}

std::vector<MessageKey> History::with_id(const core::Ids& id) {
    const core::Hash internet = hash_of_id(id.internet), fido = hash_of_id(id.fido);
    for (const core::Hash hash : {internet, fido}) write_now(hash);
    return database_.column<MessageKey>("SELECT DISTINCT message FROM seen WHERE hash IN (?, ?) ORDER BY message",
                                        internet, fido);
}

}  // namespace hub
