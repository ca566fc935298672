#include "hub/packets.hpp"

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
        "SELECT link, outgoing, name, time, bytes, messages, duplicates, held FROM packets WHERE key = ?", key);
    if (!rows.next()) return std::nullopt;
    return PacketRecord{key,
                        rows.get<LinkKey>(0),
                        rows.get<bool>(1),
                        rows.get<std::string>(2),
                        rows.get<core::Instant>(3),
                        rows.get<std::uint64_t>(4),
                        rows.get<std::uint64_t>(5),
                        rows.get<std::uint64_t>(6),
                        rows.get<bool>(7)};
}

PacketKey Packets::stage(const PacketRecord& packet, const Entries& entries, const Staged& staged) {
    database_.run(
        "INSERT INTO packets (link, outgoing, name, time, bytes, messages, duplicates, held, least, most, entries) "
        "VALUES (?, 1, ?, ?, ?, ?, 0, 0, ?, ?, ?)",
        packet.link, packet.name, packet.time, packet.bytes, entries.size(), entries.least(), entries.most(),
        Blob{entries.bytes()});
    const auto key = database_.last_key<PacketKey>();
    database_.run("INSERT INTO staged VALUES (?, ?, ?, ?, ?)", key, packet.link, home_.to_stored(staged.temporary),
                  home_.to_stored(staged.destination), Blob{staged.note});
    return key;
}

std::vector<Staged> Packets::staged() {
    std::vector<Staged> found;
    for (Rows rows = database_.query("SELECT packet, link, temporary, destination, note FROM staged ORDER BY packet");
         rows.next();) {
        found.push_back({rows.get<PacketKey>(0), rows.get<LinkKey>(1), home_.from_stored(rows.get<core::Path>(2)),
                         home_.from_stored(rows.get<core::Path>(3)), rows.get<std::string>(4)});
    }
    return found;
}

void Packets::mark_published(const Staged& staged) {
    database_.run("UPDATE packets SET name = ? WHERE key = ?", staged.destination.filename().string(), staged.packet);
    database_.run("DELETE FROM staged WHERE packet = ?", staged.packet);
}

}  // namespace hub
