#include "qwk/message/zone.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <cstdlib>

#include "core/text/ascii.hpp"

namespace qwk {
namespace {

constexpr int widest_plain_zone = 1000;
constexpr unsigned zone_minutes_mask = 0x0FFF;
constexpr unsigned zone_east = 0x1000;
constexpr unsigned zone_west = 0x2000;
constexpr unsigned zone_us = 0x4000;
constexpr unsigned zone_daylight = 0x8000;

}  // namespace

std::optional<ZoneCode> parse_zone_code(std::string_view hex) {
    // A negative code is sometimes printed as 32 bits.
    if (hex.size() == 8 && core::istarts_with(hex, "ffff")) hex.remove_prefix(4);
    const auto value = core::parse_number<std::uint16_t>(hex, 16);
    return value ? std::optional(ZoneCode{*value}) : std::nullopt;
}

std::string to_string(ZoneCode code) {
    return fmt::format(FMT_COMPILE("{:04x}"), static_cast<unsigned>(code));
}

std::optional<core::Zone> zone_of(ZoneCode code) {
    if (code == ZoneCode::unknown) return std::nullopt;
    if (const auto plain = static_cast<std::int16_t>(code); std::abs(plain) <= widest_plain_zone)
        return core::Zone(plain);
    const auto bits = static_cast<unsigned>(code);
    int minutes = static_cast<int>(bits & zone_minutes_mask);
    if (minutes > widest_plain_zone) return std::nullopt;
    if ((bits & (zone_west | zone_us)) != 0) minutes = -minutes;
    return core::Zone((bits & zone_daylight) != 0 ? minutes + 60 : minutes);
}

ZoneCode code_of(std::optional<core::Zone> zone) {
    if (!zone || std::abs(zone->count()) > widest_plain_zone) return ZoneCode::unknown;
    // A plain 0 would read as unknown.
    return zone->count() == 0 ? ZoneCode{zone_east} : static_cast<ZoneCode>(static_cast<std::uint16_t>(zone->count()));
}

std::optional<WhenWritten> WhenWritten::parse(std::string_view text) {
    std::string_view iso = core::take_word(text);
    const auto take_digits = [&iso](std::size_t count) {
        const auto value = iso.size() < count ? std::nullopt : core::parse_number<std::uint16_t>(iso.substr(0, count));
        iso.remove_prefix(std::min(count, iso.size()));
        return value ? int{*value} : -1;
    };
    WhenWritten when;
    core::Clock& clock = when.time.clock;
    clock = {take_digits(4), take_digits(2), take_digits(2), take_digits(2), take_digits(2), take_digits(2)};
    // Synchronet writes seconds up to 62.
    clock.second = std::min(clock.second, 59);
    if (!clock.is_valid()) return std::nullopt;

    const auto code = parse_zone_code(core::take_word(text));
    when.code = code.value_or(ZoneCode::unknown);
    when.time.zone = zone_of(when.code);
    if (!when.time.zone && iso != "Z") when.time.zone = core::parse_zone(iso);
    if (!code && iso == "Z") when.time.zone = core::Zone(0);
    return when;
}

std::string WhenWritten::str() const {
    const core::Clock& clock = time.clock;
    return fmt::format(FMT_COMPILE("{:04}{:02}{:02}{:02}{:02}{:02}{:<5}  {}"), clock.year, clock.month, clock.day,
                       clock.hour, clock.minute, clock.second, time.zone ? core::format_zone(*time.zone) : "Z",
                       to_string(code));
}

}  // namespace qwk
