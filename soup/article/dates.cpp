#include "soup/article/dates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/date_time/gregorian/greg_weekday.hpp>

#include "core/text/ascii.hpp"
#include "soup/article/mime.hpp"

namespace soup {
namespace {

core::Clock valid_clock(const core::Clock& clock) {
    return clock.is_valid() ? clock : core::Clock{};
}
std::string_view day_name(const core::Clock& clock) {
    return boost::gregorian::greg_weekday(static_cast<unsigned short>(clock.weekday())).as_short_string();
}
std::string_view month_name(const core::Clock& clock) {
    return core::month_names.at(static_cast<std::size_t>(clock.month - 1));
}

// GMime cannot tell an unknown zone from UTC and takes no year before 1969, so the usual spelling is read here.
std::optional<core::LocalTime> parse_standard_date(std::string_view text) {
    if (text.size() > 4 && text[3] == ',') text = core::trim(text.substr(4));
    const auto number = [](std::string_view digits) { return core::parse_number<int>(digits).value_or(-1); };
    core::LocalTime time;
    time.clock.day = number(core::take_word(text));
    const std::string_view month = core::take_word(text);
    time.clock.month = static_cast<int>(std::ranges::find(core::month_names, month) - core::month_names.begin()) + 1;
    time.clock.year = number(core::take_word(text));
    std::string_view clock = core::take_word(text);
    time.clock.hour = number(core::take_until(clock, ':'));
    time.clock.minute = number(core::take_until(clock, ':'));
    time.clock.second = clock.empty() ? 0 : number(clock);
    if (!time.clock.is_valid()) return std::nullopt;

    const std::string_view zone = core::take_word(text);
    if (zone.empty() || zone == "-0000") return time;
    time.zone = core::parse_zone(zone);
    if (!time.zone) return std::nullopt;
    return time;
}

}  // namespace

std::string format_command_date(const core::LocalTime& time) {
    const core::Clock clock = valid_clock(time.clock);
    return fmt::format("{:02} {} {:04} {:02}:{:02}:{:02}{}{}", clock.day, month_name(clock), clock.year, clock.hour,
                       clock.minute, clock.second, time.zone ? " " : "",
                       time.zone ? core::format_zone(*time.zone) : "");
}

std::string format_date(const core::LocalTime& time) {
    return fmt::format("{}, {}{}", day_name(valid_clock(time.clock)), format_command_date(time),
                       time.zone ? "" : " -0000");
}

std::string format_mailbox_date(const core::Clock& given) {
    const core::Clock clock = valid_clock(given);
    return fmt::format("{} {} {:2} {:02}:{:02}:{:02} {:04}", day_name(clock), month_name(clock), clock.day, clock.hour,
                       clock.minute, clock.second, clock.year);
}

std::optional<core::LocalTime> parse_date(std::string_view text) {
    if (const auto time = parse_standard_date(core::trim(text))) return time;
    return parse_unusual_date(text);
}

}  // namespace soup
