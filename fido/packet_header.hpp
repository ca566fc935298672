// The 58 bytes that open a packet: who sends it, to whom, and under which password.
#pragma once

#include "core/mail/address.hpp"
#include "core/os/time.hpp"

namespace fido {

enum class PacketType : std::uint8_t { type_2, type_2_plus, type_2_2 };

std::string_view to_string(PacketType type);  // 2, 2+ or 2.2
std::optional<PacketType> parse_packet_type(std::string_view name);

struct PacketHeader {
    PacketType type = PacketType::type_2_plus;
    core::FidoAddress from;  // a zone that the header lacks is 0
    core::FidoAddress to;
    std::string password;
    std::optional<core::Clock> created;  // type 2.2 has no place for it
    // The sender by the fields of type 2+, if they name a point although the packet does not claim to be of that type.
    // In a true type 2 packet those bytes may be junk.
    std::optional<core::FidoAddress> possible_point;
};

// Null unless `bytes` begin with a packet header.
std::optional<PacketHeader> parse_packet_header(std::string_view bytes);

std::string encode_packet_header(const PacketHeader& header);

}  // namespace fido
