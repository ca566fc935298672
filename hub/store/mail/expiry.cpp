#include "hub/store/mail/expiry.hpp"

#include "hub/store/delivery/entries.hpp"
#include "hub/store/links/routes.hpp"

namespace hub {

std::unordered_set<MessageKey> Expiry::undelivered_messages() {
    std::unordered_set<MessageKey> keys;
    for (Rows rows = database_.query(
             "SELECT entries FROM queue UNION ALL SELECT entries FROM staged JOIN packets ON key = packet");
         rows.next();) {
        for (const Entry entry : Entries::Reader(rows.view(0))) keys.insert(entry.message);
    }
    return keys;
}

std::vector<MessageKey> Expiry::old_messages(AreaKey area, core::Instant cutoff, std::uint32_t most) {
    const auto newest_excess =
        most == 0 ? std::nullopt
                  : database_.value<MessageNumber>(
                        "SELECT number FROM messages WHERE area = ? ORDER BY number DESC LIMIT 1 OFFSET ?", area, most);
    return database_.column<MessageKey>("SELECT key FROM messages WHERE area = ? AND (number <= ? OR arrived < ?)",
                                        area, newest_excess, cutoff);
}

void Expiry::delete_messages(std::span<const MessageKey> keys) {
    for (const MessageKey key : keys) database_.run("DELETE FROM messages WHERE key = ?", key);
}

std::uint64_t Expiry::delete_old_duplicates(core::Instant cutoff) {
    return database_.run("DELETE FROM duplicates WHERE arrived < ?", cutoff);
}

std::uint64_t Expiry::delete_old_history(core::Instant cutoff) {
    // The next key is one more than the newest row's, so that row stays and no key is used twice.
    const std::uint64_t count = database_.run(
        "DELETE FROM prints WHERE arrived < ? AND message NOT IN (SELECT key FROM messages) AND message < "
        "(SELECT max(message) FROM prints)",
        cutoff);
    if (count > 0) database_.run("DELETE FROM seen WHERE message NOT IN (SELECT message FROM prints)");
    return count;
}

std::uint64_t Expiry::delete_old_packets(core::Instant cutoff) {
    return database_.run(
        "DELETE FROM packets WHERE time < ? AND key NOT IN (SELECT packet FROM staged) "
        "AND NOT EXISTS (SELECT 1 FROM messages WHERE messages.key BETWEEN least AND most) "
        "AND key NOT IN (SELECT packet FROM messages UNION SELECT packet FROM duplicates)",
        cutoff);
}

void Expiry::delete_old_outcomes(core::Instant cutoff) {
    database_.run(
        "DELETE FROM outcomes WHERE time < ? AND NOT EXISTS (SELECT 1 FROM messages WHERE messages.key BETWEEN least "
        "AND most)",
        cutoff);
}

std::uint64_t Expiry::delete_old_aliases() {
    return database_.run("DELETE FROM aliases WHERE used <= ?", core::Instant(core::now() - Routes::alias_lifetime));
}

std::uint64_t Expiry::delete_old_routes() {
    return database_.run("DELETE FROM routes WHERE seen <= ?", core::Instant(core::now() - Routes::lifetime));
}

}  // namespace hub
