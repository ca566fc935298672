#include "core/os/time.hpp"

#include <fmt/format.h>

#include <boost/date_time/gregorian/gregorian_types.hpp>
#include <boost/date_time/posix_time/conversion.hpp>
#include <ctime>

#include "core/text/ascii.hpp"

namespace core {
namespace {

namespace gregorian = boost::gregorian;

gregorian::date date_of(const Clock& clock) {
    return {static_cast<unsigned short>(clock.year), static_cast<unsigned short>(clock.month),
            static_cast<unsigned short>(clock.day)};
}

Clock clock_of(const std::tm& parts) {
    return {parts.tm_year + 1900, parts.tm_mon + 1, parts.tm_mday, parts.tm_hour, parts.tm_min, parts.tm_sec};
}

}  // namespace

Instant now() {
    return std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
}

bool Clock::is_valid() const {
    if (year < 1900 || year > 9999 || month < 1 || month > 12 || day < 1) return false;
    const int days = gregorian::gregorian_calendar::end_of_month_day(static_cast<unsigned short>(year),
                                                                     static_cast<unsigned short>(month));
    return day <= days && hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && second >= 0 && second < 60;
}

int Clock::weekday() const {
    return date_of(is_valid() ? *this : Clock{}).day_of_week().as_number();
}

std::string Clock::iso() const {
    return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}", year, month, day, hour, minute, second);
}

Instant Clock::as_utc() const {
    if (!is_valid()) return Clock{}.as_utc();
    return from_unix(boost::posix_time::to_time_t({date_of(*this), {hour, minute, second}}));
}

Clock Clock::utc(Instant instant) {
    const std::time_t seconds = to_unix(instant);
    std::tm parts{};
    return gmtime_r(&seconds, &parts) != nullptr ? clock_of(parts) : Clock{};
}

LocalTime LocalTime::at(Instant instant) {
    const std::time_t seconds = to_unix(instant);
    std::tm parts{};
    if (localtime_r(&seconds, &parts) == nullptr) return {};
    return {clock_of(parts), Zone(parts.tm_gmtoff / 60)};
}

std::string LocalTime::str() const {
    std::string text = clock.iso();
    text[text.find('T')] = ' ';
    return zone ? text + ' ' + format_zone(*zone) : text;
}

int full_year(int year) {
    return year < 70 ? year + 2000 : year < 1000 ? year + 1900 : year;
}

std::string format_zone(Zone zone) {
    const auto minutes = std::abs(zone.count());
    return fmt::format("{}{:02}{:02}", zone.count() < 0 ? '-' : '+', minutes / 60, minutes % 60);
}

std::optional<Zone> parse_zone(std::string_view text) {
    const bool west = text.starts_with('-');
    if (west || text.starts_with('+')) text.remove_prefix(1);
    const auto digits = parse_number<std::uint16_t>(text);
    if (!digits || text.size() != 4 || *digits % 100 > 59 || *digits > 2359) return std::nullopt;
    return Zone((*digits / 100 * 60 + *digits % 100) * (west ? -1 : 1));
}

std::string format_local(Instant instant) {
    return LocalTime{LocalTime::at(instant).clock, std::nullopt}.str();
}

std::string format_utc(Instant instant) {
    return Clock::utc(instant).iso() + 'Z';
}

}  // namespace core
