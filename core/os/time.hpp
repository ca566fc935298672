// Instants, and the clock time with zone at which a message was written.
#pragma once

#include <array>
#include <chrono>
#include <optional>
#include <string>

namespace core {

using Instant = std::chrono::time_point<std::chrono::system_clock, std::chrono::seconds>;
using Days = std::chrono::days;
using Zone = std::chrono::minutes;  // east of UTC

inline constexpr std::array<std::string_view, 12> month_names{"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                                              "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};

Instant now();
constexpr Instant from_unix(std::int64_t seconds) {
    return Instant(std::chrono::seconds(seconds));
}
constexpr std::int64_t to_unix(Instant instant) {
    return instant.time_since_epoch().count();
}

// What a wall clock shows. The default stands for a date that could not be read, so that every
// copy of such a message has the same fingerprint.
struct Clock {
    int year = 1980;
    int month = 1;  // 1 to 12
    int day = 1;
    int hour = 0;
    int minute = 0;
    int second = 0;

    [[nodiscard]] bool is_valid() const;  // a real day, in the years 1900 to 9999
    [[nodiscard]] bool has_date() const { return year != 1980 || month != 1 || day != 1; }
    [[nodiscard]] int weekday() const;      // 0 is Sunday
    [[nodiscard]] std::string iso() const;  // 1992-02-15T13:45:00
    [[nodiscard]] Instant as_utc() const;
    static Clock utc(Instant instant);
    friend auto operator<=>(const Clock&, const Clock&) = default;  // NOLINT(modernize-use-nullptr)
};

struct LocalTime {
    Clock clock;
    std::optional<Zone> zone;

    // In the machine's zone (TZ).
    static LocalTime at(Instant instant);
    [[nodiscard]] std::string str() const;  // 1992-02-15 13:45:00 +0100
    friend bool operator==(const LocalTime&, const LocalTime&) = default;
};

// Two-digit years below 70 are 20xx; 100 and up count from 1900; four digits stand.
int full_year(int year);

std::string format_zone(Zone zone);  // +0100
// [+-]hhmm, the plus optional.
std::optional<Zone> parse_zone(std::string_view text);

std::string format_local(Instant instant);  // 2026-12-18 09:30:00, in the machine's zone
std::string format_utc(Instant instant);    // 2026-12-18T08:30:00Z

}  // namespace core
