#include "hub/store/mail/duplicates.hpp"

#include "hub/store/mail/message_record.hpp"

namespace hub {
namespace {

// From a row of `duplicates`, with its columns in their order.
StoredMessage duplicate_in(const Database& database, const Rows& rows) {
    StoredMessage copy{{rows.get<MessageKey>(1),
                        rows.get<AreaKey>(2),
                        {},
                        rows.get<LinkKey>(3),
                        rows.get<PacketKey>(4),
                        rows.get<core::Instant>(5)}};
    if (!decode_record(rows.view(6), copy.envelope, copy.message))
        database.fail_damaged(fmt::format("duplicate {} cannot be read", rows.get<std::int64_t>(0)));
    return copy;
}

std::vector<Duplicate> duplicates_in(const Database& database, Rows&& rows) {
    std::vector<Duplicate> found;
    while (rows.next()) {
        const StoredMessage copy = duplicate_in(database, rows);
        found.push_back({rows.get<DuplicateKey>(0), static_cast<const MessageInfo&>(copy), Heading::of(copy.message)});
    }
    return found;
}

}  // namespace

void Duplicates::add(MessageKey original, const StoredMessage& copy) {
    std::string record;
    encode_record(copy.envelope, copy.message, record);
    database_.run("INSERT INTO duplicates (original, area, link, packet, arrived, record) VALUES (?, ?, ?, ?, ?, ?)",
                  original, copy.area, copy.source, copy.packet, copy.arrived, Blob{record});
}

std::vector<Duplicate> Duplicates::newest(std::uint64_t limit) {
    return duplicates_in(database_, database_.query("SELECT * FROM duplicates ORDER BY key DESC LIMIT ?", limit));
}

std::vector<Duplicate> Duplicates::of(MessageKey original) {
    return duplicates_in(database_,
                         database_.query("SELECT * FROM duplicates WHERE original = ? ORDER BY key", original));
}

std::optional<StoredMessage> Duplicates::take(DuplicateKey key) {
    std::optional<StoredMessage> copy;
    if (Rows row = database_.query("SELECT * FROM duplicates WHERE key = ?", key); row.next())
        copy = duplicate_in(database_, row);
    database_.run("DELETE FROM duplicates WHERE key = ?", key);
    return copy;
}

}  // namespace hub
