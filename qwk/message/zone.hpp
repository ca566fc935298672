// Synchronet's spelling of time: the 16-bit zone of @TZ, and the WhenWritten value.
#pragma once

#include "core/os/time.hpp"

namespace qwk {

// Says more than an offset does (which side of the world, daylight time), so a code that came is passed on.
enum class ZoneCode : std::uint16_t { unknown = 0 };

std::optional<ZoneCode> parse_zone_code(std::string_view hex);
std::string to_string(ZoneCode code);

std::optional<core::Zone> zone_of(ZoneCode code);
ZoneCode code_of(std::optional<core::Zone> zone);

struct WhenWritten {
    core::LocalTime time;
    ZoneCode code = ZoneCode::unknown;

    // 20261218113156+0900  121c
    static std::optional<WhenWritten> parse(std::string_view text);
    [[nodiscard]] std::string str() const;
};

}  // namespace qwk
