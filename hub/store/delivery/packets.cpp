#include "hub/store/delivery/packets.hpp"

namespace hub {

PacketKey Packets::next_key() {
    return database_.value<PacketKey>("SELECT seq + 1 FROM sqlite_sequence WHERE name = 'packets'")
        .value_or(PacketKey{1});
}

void Packets::add_incoming(const PacketRecord& packet, const std::optional<std::string>& claim) {
    database_.run(
        "INSERT INTO packets (key, link, outgoing, name, time, bytes, messages, duplicates, held, claim) VALUES (?, ?, "
        "0, ?, ?, ?, ?, ?, ?, ?)",
        packet.key, packet.link, packet.name, packet.time, packet.bytes, packet.messages, packet.duplicates,
        packet.held, claim);
}

std::optional<PacketRecord> Packets::with_claim(std::string_view claim) {
    const auto key = database_.value<PacketKey>("SELECT key FROM packets WHERE claim = ?", claim);
    return key ? find(*key) : std::nullopt;
}

std::optional<PacketRecord> Packets::find(PacketKey key) {
    Rows rows = database_.query(
        "SELECT link, outgoing, name, time, bytes, messages, duplicates, held, waiting, collected, holder FROM packets "
        "WHERE key = ?",
        key);
    if (!rows.next()) return std::nullopt;
    const auto waiting = rows.maybe<core::Path>(8);
    return PacketRecord{key,
                        rows.get<LinkKey>(0),
                        rows.get<bool>(1),
                        rows.get<std::string>(2),
                        rows.get<core::Instant>(3),
                        rows.get<std::uint64_t>(4),
                        rows.get<std::uint64_t>(5),
                        rows.get<std::uint64_t>(6),
                        rows.get<bool>(7),
                        waiting ? std::optional(paths_.from_stored(*waiting)) : std::nullopt,
                        rows.maybe<core::Instant>(9),
                        rows.maybe<std::string>(10)};
}

PacketKey Packets::stage(const PacketRecord& packet, const Entries& entries, const Staged& staged) {
    database_.run(
        "INSERT INTO packets (link, outgoing, name, time, bytes, messages, duplicates, held, least, most, entries, "
        "holder) "
        "VALUES (?, 1, ?, ?, ?, ?, 0, 0, ?, ?, ?, ?)",
        packet.link, packet.name, packet.time, packet.bytes, entries.size(), entries.least(), entries.most(),
        Blob{entries.bytes()}, staged.owner);
    const auto key = PacketKey{database_.last_row()};
    restage(key, staged);
    return key;
}

void Packets::restage(PacketKey key, const Staged& staged) {
    database_.run("INSERT INTO staged VALUES (?, ?, ?, ?, ?)", key, staged.link, paths_.to_stored(staged.temporary),
                  paths_.to_stored(staged.destination), Blob{staged.note});
}

std::vector<Staged> Packets::staged() {
    std::vector<Staged> found;
    for (Rows rows = database_.query("SELECT packet, staged.link, temporary, destination, note, holder FROM staged "
                                     "CROSS JOIN packets ON key = packet ORDER BY packet");
         rows.next();) {
        found.push_back({rows.get<PacketKey>(0), rows.get<LinkKey>(1), paths_.from_stored(rows.get<core::Path>(2)),
                         paths_.from_stored(rows.get<core::Path>(3)), rows.get<std::string>(4),
                         rows.maybe<std::string>(5)});
    }
    return found;
}

void Packets::mark_published(const Staged& staged, bool awaits_collection) {
    const auto place = awaits_collection ? std::optional(paths_.to_stored(staged.destination)) : std::nullopt;
    database_.run("UPDATE packets SET waiting = NULL, collected = ? WHERE link = ? AND waiting = ? AND key != ?",
                  core::now(), staged.link, place, staged.packet);
    database_.run("UPDATE packets SET name = ?, waiting = ? WHERE key = ?", staged.destination.filename().string(),
                  place, staged.packet);
    database_.run("DELETE FROM staged WHERE packet = ?", staged.packet);
}

Entries Packets::entries_of(PacketKey packet) {
    const auto bytes = database_.value<std::string>("SELECT entries FROM packets WHERE key = ?", packet).value_or("");
    Entries entries;
    for (const Entry entry : Entries::Reader(bytes)) entries.add(entry);
    return entries;
}

void Packets::unstage(const Staged& staged) {
    database_.run("DELETE FROM packets WHERE key = ?", staged.packet);
    database_.run("DELETE FROM staged WHERE packet = ?", staged.packet);
}

std::vector<LinkKey> Packets::links_with_waiting() {
    return database_.column<LinkKey>("SELECT DISTINCT link FROM packets WHERE waiting IS NOT NULL");
}

std::optional<PacketRecord> Packets::next_waiting(LinkKey link, PacketKey after) {
    const auto key = database_.value<PacketKey>(
        "SELECT key FROM packets INDEXED BY packets_waiting WHERE link = ? AND key > ? AND waiting IS NOT NULL "
        "ORDER BY key",
        link, after);
    return key ? find(*key) : std::nullopt;
}

void Packets::mark_collected(PacketKey packet) {
    database_.run("UPDATE packets SET waiting = NULL, collected = ? WHERE key = ?", core::now(), packet);
}

std::vector<DayTraffic> Packets::traffic_per_day(unsigned days, std::optional<LinkKey> link) {
    const core::Instant end = std::chrono::floor<core::Days>(core::now()) + core::Days(1);
    const core::Instant start = end - core::Days(days);
    std::vector<DayTraffic> traffic;
    for (core::Instant day = start; day < end; day += core::Days(1)) traffic.push_back({day});
    for (Rows rows = database_.query(
             "SELECT (time - ?1) / 86400, outgoing, count(*), sum(messages), sum(bytes), sum(duplicates) FROM packets "
             "WHERE time >= ?1 AND time < ?2 AND link = coalesce(?3, link) GROUP BY 1, 2",
             start, end, link);
         rows.next();) {
        DayTraffic& day = traffic.at(rows.get<std::size_t>(0));
        const bool outgoing = rows.get<bool>(1);
        (outgoing ? day.packets_out : day.packets_in) = rows.get<std::uint64_t>(2);
        (outgoing ? day.messages_out : day.messages_in) = rows.get<std::uint64_t>(3);
        (outgoing ? day.bytes_out : day.bytes_in) = rows.get<std::uint64_t>(4);
        day.duplicates += rows.get<std::uint64_t>(5);
    }
    return traffic;
}

std::vector<PacketKey> Packets::recent(LinkKey link, std::uint64_t limit) {
    return database_.column<PacketKey>("SELECT key FROM packets WHERE link = ? ORDER BY key DESC LIMIT ?", link, limit);
}

std::vector<CarryingPacket> Packets::carrying(MessageKey message) {
    std::vector<CarryingPacket> carriers;
    for (Rows rows = database_.query("SELECT key, entries, key NOT IN (SELECT packet FROM staged), link FROM packets "
                                     "WHERE ? BETWEEN least AND most "
                                     "ORDER BY key",
                                     message);
         rows.next();) {
        for (const Entry entry : Entries::Reader(rows.view(1))) {
            if (entry.message == message)
                carriers.push_back({rows.get<PacketKey>(0), rows.get<LinkKey>(3), entry.is_rescan, rows.get<bool>(2)});
        }
    }
    return carriers;
}

}  // namespace hub
