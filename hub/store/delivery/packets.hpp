// The record of every packet in and out. An outgoing one is staged (in a temporary file), published, then collected.
#pragma once

#include <vector>

#include "hub/store/database/database.hpp"
#include "hub/store/database/stored_paths.hpp"
#include "hub/store/delivery/entries.hpp"

namespace hub {

struct PacketRecord {
    PacketKey key{};
    LinkKey link{};
    bool outgoing = false;
    std::string name;
    core::Instant time;
    std::uint64_t bytes = 0;
    std::uint64_t messages = 0;
    std::uint64_t duplicates = 0;
    bool held = false;
    std::optional<core::Path> waiting;       // its path, from publishing until the file is found to be gone
    std::optional<core::Instant> collected;  // when it was found to be gone
    std::optional<std::string> owner;        // as in Staged
};

// An outgoing file that is recorded in the store, but not yet published (moved to its destination).
struct Staged {
    PacketKey packet{};
    LinkKey link{};
    core::Path temporary;
    core::Path destination;
    std::string note;                  // data that the adapter needs in order to publish it
    std::optional<std::string> owner;  // Link::owner when it was written; format version 1 did not keep it
};

struct DayTraffic {
    core::Instant day;  // its start, in UTC
    std::uint64_t packets_in = 0, messages_in = 0, duplicates = 0, bytes_in = 0;
    std::uint64_t packets_out = 0, messages_out = 0, bytes_out = 0;
};

struct CarryingPacket {
    PacketKey packet{};
    LinkKey link{};
    bool is_rescan = false;
    bool is_published = true;  // false: still staged
};

class Packets : Table {
public:
    Packets(Database& database, StoredPaths paths) : Table(database), paths_(std::move(paths)) {}

    // The key that the next packet gets; an incoming one's messages need it before its counts are known.
    PacketKey next_key();
    void add_incoming(const PacketRecord& packet, const std::optional<std::string>& claim);
    std::optional<PacketRecord> with_claim(std::string_view claim);
    std::optional<PacketRecord> find(PacketKey key);

    PacketKey stage(const PacketRecord& packet, const Entries& entries, const Staged& staged);
    std::vector<Staged> staged();
    // `awaits_collection`: the link will fetch the file. An earlier packet at the same path is marked collected.
    void mark_published(const Staged& staged, bool awaits_collection);
    // Makes a published packet a staged one again.
    void restage(PacketKey key, const Staged& staged);
    // Forgets a staged packet.
    void unstage(const Staged& staged);
    Entries entries_of(PacketKey packet);

    // The links that have published packets which are not known to be collected, and one link's next such packet.
    std::vector<LinkKey> links_with_waiting();
    std::optional<PacketRecord> next_waiting(LinkKey link, PacketKey after);
    void mark_collected(PacketKey packet);

    // An entry for each of the last `days` days, today last. Mail from `qwkhub post` has no packet, so is not counted.
    std::vector<DayTraffic> traffic_per_day(unsigned days, std::optional<LinkKey> link = std::nullopt);
    std::vector<PacketKey> recent(LinkKey link, std::uint64_t limit);  // newest first
    std::vector<CarryingPacket> carrying(MessageKey message);          // outgoing ones, oldest first

private:
    StoredPaths paths_;
};

}  // namespace hub
