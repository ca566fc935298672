// The names that mean something inside a packet.
#pragma once

#include <string_view>

namespace qwk {

inline constexpr std::string_view welcome_name = "HELLO";
inline constexpr std::string_view news_name = "NEWS";
inline constexpr std::string_view goodbye_name = "GOODBYE";

// Whether a door or a reader would take a file of this name for part of the packet.
bool is_standard_member(std::string_view name);

}  // namespace qwk
