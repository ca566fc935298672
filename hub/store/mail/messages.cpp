#include "hub/store/mail/messages.hpp"

#include "hub/store/mail/message_record.hpp"

namespace hub {
namespace {

MessageInfo info_in(const Rows& rows, MessageKey key) {
    return {key,
            rows.get<AreaKey>(0),
            rows.get<MessageNumber>(1),
            rows.get<LinkKey>(2),
            rows.get<PacketKey>(3),
            rows.get<core::Instant>(4)};
}

}  // namespace

MessageNumber Messages::last_number(AreaKey area) {
    const auto changed = last_numbers_.find(area);
    if (changed != last_numbers_.end()) return changed->second;
    return database_.value<MessageNumber>("SELECT last FROM numbers WHERE area = ?", area).value_or(MessageNumber{});
}

void Messages::add(StoredMessage& stored) {
    stored.number = MessageNumber{raw(last_number(stored.area)) + 1};
    last_numbers_[stored.area] = stored.number;
    encode_record(stored.envelope, stored.message, record_);
    database_.run("INSERT INTO messages VALUES (?, ?, ?, ?, ?, ?, ?)", stored.key, stored.area, stored.number,
                  stored.source, stored.packet, stored.arrived, Blob{record_});
}

bool Messages::load(MessageKey key, StoredMessage& into) {
    Rows rows = database_.query("SELECT area, number, link, packet, arrived, record FROM messages WHERE key = ?", key);
    if (!rows.next()) return false;
    static_cast<MessageInfo&>(into) = info_in(rows, key);
    if (!decode_record(rows.view(5), into.envelope, into.message))
        database_.fail_damaged(fmt::format("message {} cannot be read", raw(key)));
    return true;
}

std::optional<StoredMessage> Messages::find(MessageKey key) {
    StoredMessage stored;
    if (!load(key, stored)) return std::nullopt;
    return stored;
}

std::optional<MessageInfo> Messages::info(MessageKey key) {
    Rows rows = database_.query("SELECT area, number, link, packet, arrived FROM messages WHERE key = ?", key);
    if (!rows.next()) return std::nullopt;
    return info_in(rows, key);
}

std::optional<StoredMessage> Messages::find(AreaKey area, MessageNumber number) {
    const auto key =
        database_.value<MessageKey>("SELECT key FROM messages WHERE area = ? AND number = ?", area, number);
    return key ? find(*key) : std::nullopt;
}

std::optional<StoredMessage> Messages::find(AreaKey area, const core::Ids& id) {
    const auto number = number_of(area, id);
    return number ? find(area, *number) : std::nullopt;
}

std::optional<MessageNumber> Messages::number_of(AreaKey area, const core::Ids& id) {
    if (id.empty()) return std::nullopt;
    const core::Hash internet = hash_of_id(id.internet), fido = hash_of_id(id.fido);
    for (const core::Hash hash : {internet, fido}) history_.write_now(hash);
    return database_.value<MessageNumber>(
        "SELECT max(number) FROM seen CROSS JOIN messages ON key = message WHERE hash IN (?, ?) AND area = ?", internet,
        fido, area);
}

std::vector<MessageKey> Messages::keys_from_key(AreaKey area, MessageKey least) {
    std::vector<MessageKey> keys;
    // Keys rise with numbers, so this reads only the end of the area's index.
    for (Rows rows = database_.query("SELECT key FROM messages WHERE area = ? ORDER BY number DESC", area);
         rows.next() && rows.get<MessageKey>(0) >= least;)
        keys.push_back(rows.get<MessageKey>(0));
    return keys;
}

NumberRange Messages::range(AreaKey area) {
    const MessageNumber high = last_number(area);
    return {database_.value<MessageNumber>("SELECT min(number) FROM messages WHERE area = ?", area)
                .value_or(MessageNumber{raw(high) + 1}),
            high};
}

std::vector<MessageKey> Messages::keys_from_number(AreaKey area, MessageNumber first) {
    return database_.column<MessageKey>("SELECT key FROM messages WHERE area = ? AND number >= ? ORDER BY number", area,
                                        first);
}

MessageNumber Messages::first_since(AreaKey area, core::Instant time) {
    return database_
        .value<MessageNumber>("SELECT min(number) FROM messages WHERE area = ? AND arrived >= ?", area, time)
        .value_or(MessageNumber{raw(last_number(area)) + 1});
}

void Messages::flush() {
    for (const auto& [area, last] : last_numbers_)
        database_.run("INSERT OR REPLACE INTO numbers VALUES (?, ?)", area, last);
    last_numbers_.clear();
}

std::map<AreaKey, AreaCount> Messages::area_counts() {
    std::map<AreaKey, AreaCount> counts;
    for (Rows rows = database_.query(
             "SELECT counted.area, total, arrived FROM (SELECT area, count(*) AS total, max(key) AS newest FROM "
             "messages GROUP BY area) AS counted JOIN messages ON key = newest");
         rows.next();)
        counts[rows.get<AreaKey>(0)] = {rows.get<std::uint64_t>(1), rows.get<core::Instant>(2)};
    return counts;
}

}  // namespace hub
