#include "hub/store/mail/expiry.hpp"

#include "hub/store/delivery/entries.hpp"
#include "hub/store/links/routes.hpp"

namespace hub {

std::unordered_set<MessageKey> undelivered_messages(Database& database) {
    std::unordered_set<MessageKey> keys;
    for (Rows rows = database.query(
             "SELECT entries FROM queue UNION ALL SELECT entries FROM staged JOIN packets ON key = packet");
         rows.next();) {
        for (Entries::Reader reader(rows.view(0)); const auto entry = reader.next();) keys.insert(entry->message);
    }
    return keys;
}

std::vector<MessageKey> old_messages(Database& database, AreaKey area, core::Instant cutoff, std::uint32_t most) {
    const auto last_too_many =
        most == 0 ? std::nullopt
                  : database.value<MessageNumber>(
                        "SELECT number FROM messages WHERE area = ? ORDER BY number DESC LIMIT 1 OFFSET ?", area, most);
    std::vector<MessageKey> keys;
    for (Rows rows = database.query("SELECT key FROM messages WHERE area = ? AND (number <= ? OR arrived < ?)", area,
                                    last_too_many, cutoff);
         rows.next();)
        keys.push_back(rows.get<MessageKey>(0));
    return keys;
}

void delete_messages(Database& database, std::span<const MessageKey> keys) {
    for (const MessageKey key : keys) database.run("DELETE FROM messages WHERE key = ?", key);
}

std::uint64_t delete_old_duplicates(Database& database, core::Instant cutoff) {
    database.run("DELETE FROM duplicates WHERE arrived < ?", cutoff);
    return database.changes();
}

std::uint64_t delete_old_history(Database& database, core::Instant cutoff) {
    // The next key is one more than the newest row's, so that row stays and no key is used twice.
    database.run(
        "DELETE FROM prints WHERE arrived < ? AND message NOT IN (SELECT key FROM messages) AND message < "
        "(SELECT max(message) FROM prints)",
        cutoff);
    const std::uint64_t count = database.changes();
    if (count > 0) database.run("DELETE FROM seen WHERE message NOT IN (SELECT message FROM prints)");
    return count;
}

std::uint64_t delete_old_packets(Database& database, core::Instant cutoff) {
    database.run(
        "DELETE FROM packets WHERE time < ? AND key NOT IN (SELECT packet FROM staged) "
        "AND NOT EXISTS (SELECT 1 FROM messages WHERE messages.key BETWEEN least AND most) "
        "AND key NOT IN (SELECT packet FROM messages UNION SELECT packet FROM duplicates)",
        cutoff);
    return database.changes();
}

void delete_old_outcomes(Database& database, core::Instant cutoff) {
    database.run(
        "DELETE FROM outcomes WHERE time < ? AND NOT EXISTS (SELECT 1 FROM messages WHERE messages.key BETWEEN least "
        "AND most)",
        cutoff);
}

std::uint64_t delete_old_aliases(Database& database) {
    database.run("DELETE FROM aliases WHERE used <= ?", core::Instant(core::now() - Routes::alias_lifetime));
    return database.changes();
}

std::uint64_t delete_old_routes(Database& database) {
    database.run("DELETE FROM routes WHERE seen <= ?", core::Instant(core::now() - Routes::lifetime));
    return database.changes();
}

void compact(Database& database) {
    database.script("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");
}

}  // namespace hub
