#include "fido/date.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "core/text/ascii.hpp"

namespace fido {
namespace {

// -1 unless it is a number of at most that many digits.
int date_number(std::string_view text, std::size_t digits) {
    if (text.size() > digits) return -1;
    const auto value = core::parse_number<std::uint16_t>(text);
    return value ? *value : -1;
}

}  // namespace

std::optional<core::Clock> parse_date(std::string_view text) {
    std::string_view day = core::take_word(text);
    const bool is_weekday = !day.empty() && core::is_letter(day[0]);
    if (is_weekday) day = core::take_word(text);
    const std::string_view month_name = core::take_word(text);
    const auto* month =
        std::ranges::find_if(core::month_names, [&](auto name) { return core::iequals(name, month_name); });
    const int year = date_number(core::take_word(text), 4);
    if (month == core::month_names.end() || year < 0) return std::nullopt;

    std::string_view time = core::trim(text);
    core::Clock clock;
    clock.year = core::full_year(year);
    clock.month = static_cast<int>(month - core::month_names.begin()) + 1;
    clock.day = date_number(day, 2);
    clock.hour = date_number(core::take_until(time, ':'), 2);
    clock.minute = date_number(core::take_until(time, ':'), 2);
    clock.second = time.empty() ? 0 : date_number(time, 2);
    if (std::min({clock.day, clock.hour, clock.minute, clock.second}) < 0 || !clock.is_valid()) return std::nullopt;
    return clock;
}

void append_date(std::string& out, const core::Clock& clock) {
    fmt::format_to(std::back_inserter(out), "{:02} {} {:02}  {:02}:{:02}:{:02}", clock.day,
                   core::month_names.at(static_cast<std::size_t>(clock.month - 1)), clock.year % 100, clock.hour,
                   clock.minute, clock.second);
}

}  // namespace fido
