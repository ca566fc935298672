// The fixed-size records of Fido packets and stored messages.
#pragma once

#include "core/layout.hpp"

namespace fido {

using core::Chars;
using core::Le16;

namespace attribute {
inline constexpr std::uint16_t is_private = 0x0001;
inline constexpr std::uint16_t crash = 0x0002;
inline constexpr std::uint16_t received = 0x0004;
inline constexpr std::uint16_t sent = 0x0008;
inline constexpr std::uint16_t file_attached = 0x0010;
inline constexpr std::uint16_t in_transit = 0x0020;
inline constexpr std::uint16_t kill_when_sent = 0x0080;
inline constexpr std::uint16_t local = 0x0100;
inline constexpr std::uint16_t hold = 0x0200;
inline constexpr std::uint16_t file_request = 0x0800;
inline constexpr std::uint16_t update_request = 0x8000;
// The rest mean something only on the system that set them.
inline constexpr std::uint16_t travelling = 0x7413;
}  // namespace attribute

// Each counts its closing NUL.
inline constexpr std::size_t name_size = 36;
inline constexpr std::size_t subject_size = 72;
inline constexpr std::size_t date_size = 20;

inline constexpr std::uint16_t packet_version = 2;
inline constexpr std::uint16_t type_2_2_mark = 2;
inline constexpr std::uint16_t capability_2_plus = 0x0001;
inline constexpr std::uint16_t net_of_a_point = 0xFFFF;
inline constexpr std::uint8_t unregistered_product = 0xFE;

// Types 2 (FTS-0001) and 2+ (FSC-0039, FSC-0048). Type 2 has filler from `aux_net` on.
struct PacketRecord {
    Le16 from_node, to_node;
    Le16 year, month_from_0, day, hour, minute, second;
    Le16 baud, version;
    Le16 from_net, to_net;
    std::uint8_t product = 0, major_version = 0;
    Chars<8> password;
    Le16 from_zone, to_zone;
    Le16 aux_net, swapped_capability;
    std::uint8_t product_high = 0, minor_version = 0;
    Le16 capability;
    Le16 from_zone_plus, to_zone_plus, from_point, to_point;
    Chars<4> product_data;
};
static_assert(sizeof(PacketRecord) == 58);

// Type 2.2 (FSC-0045).
struct DomainPacketRecord {
    Le16 from_node, to_node, from_point, to_point;
    Chars<8> reserved;
    Le16 sub_version, version;
    Le16 from_net, to_net;
    std::uint8_t product = 0, revision = 0;
    Chars<8> password;
    Le16 from_zone, to_zone;
    Chars<8> from_domain, to_domain;
    Chars<4> product_data;
};
static_assert(sizeof(DomainPacketRecord) == sizeof(PacketRecord));

inline constexpr std::uint16_t packed_type = 2;
inline constexpr std::string_view packet_end{"\0\0", 2};

// The date, to, from, subject and text follow, each ended by a NUL.
struct PackedRecord {
    Le16 type;
    Le16 from_node, to_node, from_net, to_net;
    Le16 attributes, cost;
};
static_assert(sizeof(PackedRecord) == 14);

// The text and a NUL follow.
struct StoredRecord {
    Chars<name_size> from, to;
    Chars<subject_size> subject;
    Chars<date_size> date;
    Le16 times_read, to_node, from_node, cost, from_net, to_net;
    Le16 to_zone, from_zone, to_point, from_point;
    Le16 reply_to, attributes, next_reply;
};
static_assert(sizeof(StoredRecord) == 190);

}  // namespace fido
