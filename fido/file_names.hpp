// The names under which packets and bundles travel.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace fido {

// A mailer takes a file of a known name, size and time for one that it has already, so `serial` must not come again
// soon. That rules out the classic bundle name, which is made from the two addresses.
std::string packet_name(std::uint32_t serial);               // 1a2b3c4d.pkt
std::string bundle_name(std::uint32_t serial, int weekday);  // 1a2b3c4d.mo0; weekday 0 is Sunday

// These ignore case, and the ".1" that a mailer appends when a name is taken.
bool is_packet_name(std::string_view name);
bool is_bundle_name(std::string_view name);
bool is_tic_name(std::string_view name);
// Whether the name begins with eight characters that are, or start with, hex digits, as tossers name their files.
bool has_serial_stem(std::string_view name);

// Whether a mailer is still receiving into a file of this name.
bool is_partial_name(std::string_view name);

}  // namespace fido
