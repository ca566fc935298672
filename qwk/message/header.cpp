#include "qwk/message/header.hpp"

#include <fmt/compile.h>

#include <algorithm>

#include "core/text/ascii.hpp"

namespace qwk {
namespace {

// Pairs of digits, one separator apart.
bool has_digit_pairs(std::string_view field) {
    for (std::size_t i = 0; i < field.size(); ++i)
        if (core::is_digit(field[i]) == (i % 3 == 2)) return false;
    return true;
}

// Mystic and ENiGMA mark a message active with 0xFF.
bool is_active_byte(char byte) {
    return byte == active_mark || byte == killed_mark || byte == '\xFF';
}

int digit_pair(std::string_view field, std::size_t which) {
    const auto value = read_number(field.substr(3 * which, 2));
    return value ? static_cast<int>(*value) : -1;
}

}  // namespace

bool Header::is_plausible() const {
    const bool has_mark = is_active_byte(active);
    const auto has_count = [this] { return read_number(blocks.all()).has_value(); };
    // Only the date and the mark cannot be mimicked by a true header seen a few bytes off.
    if (has_digit_pairs(date.all())) return has_mark || has_digit_pairs(time.all()) || has_count();
    return has_mark && has_count() && (has_digit_pairs(time.all()) || read_number(number.all()).has_value());
}

bool Header::is_valid() const {
    // Some readers leave the active byte of a reply blank.
    return has_digit_pairs(date.all()) && has_digit_pairs(time.all()) && read_number(number.all()) &&
           read_number(blocks.all()) && (is_active_byte(active) || active == ' ');
}

std::optional<std::size_t> find_header_record(std::string_view text) {
    for (std::size_t at = 0; at + record_size <= text.size(); at += record_size) {
        if (core::is_digit(text[at + offsetof(Header, date)]) &&
            core::read_record<Header>(text.substr(at)).value().is_valid())
            return at;
    }
    return std::nullopt;
}

bool Header::is_private() const {
    return std::string_view("*+~`%^!#$").find(status) != std::string_view::npos;
}

std::optional<core::Clock> Header::read_date() const {
    const int year = digit_pair(date.all(), 2);
    if (year < 0) return std::nullopt;
    const core::Clock clock{core::full_year(year), digit_pair(date.all(), 0), digit_pair(date.all(), 1)};
    return clock.is_valid() ? std::optional(clock) : std::nullopt;
}

bool Header::read_time(core::Clock& clock) const {
    const int hour = digit_pair(time.all(), 0);
    const int minute = digit_pair(time.all(), 1);
    if (hour < 0 || hour > 23 || minute < 0 || minute > 59) return false;
    clock.hour = hour;
    clock.minute = minute;
    return true;
}

void Header::set_clock(const core::Clock& clock) {
    date.set(fmt::format(FMT_COMPILE("{:02}-{:02}-{:02}"), clock.month, clock.day, clock.year % 100), ' ');
    time.set(fmt::format(FMT_COMPILE("{:02}:{:02}"), clock.hour, clock.minute), ' ');
}

std::optional<std::uint32_t> read_number(std::string_view field) {
    return core::parse_number<std::uint32_t>(core::trim(field));
}

void pad_to_records(std::string& text) {
    const std::size_t records = std::max<std::size_t>(1, (text.size() + record_size - 1) / record_size);
    text.resize(records * record_size, ' ');
}

}  // namespace qwk
