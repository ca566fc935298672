// Questions about what has happened: traffic, and the packets and held files that hold a message.
// The answers reach back as far as `maintain` has left the records.
#pragma once

#include "hub/store/mail/search.hpp"

namespace hub {

struct DayTraffic {
    core::Instant day;  // its start, in UTC
    std::uint64_t packets_in = 0, messages_in = 0, duplicates = 0, bytes_in = 0;
    std::uint64_t packets_out = 0, messages_out = 0, bytes_out = 0;
};

// An entry for each of the last `days` days, today last. It counts packets, so not what `post` wrote.
std::vector<DayTraffic> traffic_per_day(Database& database, unsigned days, std::optional<LinkKey> link = std::nullopt);

// Newest first.
std::vector<PacketKey> recent_packets(Database& database, LinkKey link, std::uint64_t limit);

struct AreaCount {
    std::uint64_t messages = 0;
    std::optional<core::Instant> newest;  // when it arrived
};
// Of every area that has mail, netmail included.
std::map<AreaKey, AreaCount> area_counts(Database& database);

struct CarryingPacket {
    PacketKey packet{};
    LinkKey link{};
    bool is_rescan = false;
    bool is_published = true;  // false: written, and waiting to be put in place
};
// The outgoing packets that hold the message, oldest first.
std::vector<CarryingPacket> packets_holding(Database& database, MessageKey message);

// What the duplicate history knows of a message, even an expired one: neither its number nor its packet.
std::optional<MessageInfo> remembered(Database& database, MessageKey message);

// The held files that list a message under this ID, with the reason for each.
std::vector<std::pair<HeldKey, std::string>> held_with_id(Database& database, const core::Ids& id);

}  // namespace hub
