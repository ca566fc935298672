// The record of every packet in and out, and of the outgoing ones that are not yet in place.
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
    std::optional<core::Path> waiting;       // where it lies, until it is seen to be gone
    std::optional<core::Instant> collected;  // when that was seen
    std::optional<std::string> owner;        // as in Staged
};

// A file that is committed, and still has to be published.
struct Staged {
    PacketKey packet{};
    LinkKey link{};
    core::Path temporary;
    core::Path destination;
    std::string note;                  // from the outbox to its adapter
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
    bool is_published = true;  // false: written, and waiting to be put in place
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
    // With `awaits_collection`, the link takes the file away. An earlier one of the same name has then been taken.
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

    // An entry for each of the last `days` days, today last. It counts packets, so not what `post` wrote.
    std::vector<DayTraffic> traffic_per_day(unsigned days, std::optional<LinkKey> link = std::nullopt);
    std::vector<PacketKey> recent(LinkKey link, std::uint64_t limit);  // newest first
    std::vector<CarryingPacket> carrying(MessageKey message);          // outgoing ones, oldest first

private:
    StoredPaths paths_;
};

}  // namespace hub
