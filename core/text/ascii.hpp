// Text operations that look at ASCII only, so that they are safe on bytes of any character set.
#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace core {

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}
constexpr bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
constexpr char lower(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c + ('a' - 'A')) : c;
}
constexpr char upper(char c) {
    return c >= 'a' && c <= 'z' ? static_cast<char>(c - ('a' - 'A')) : c;
}

std::string lower(std::string_view text);
std::string upper(std::string_view text);

// These ignore letter case, as the "i" says.
bool iequals(std::string_view a, std::string_view b);
bool istarts_with(std::string_view text, std::string_view prefix);
bool iends_with(std::string_view text, std::string_view suffix);
bool iequals_any(std::string_view word, std::initializer_list<std::string_view> choices);
bool matches_glob(std::string_view pattern, std::string_view text);  // with * and ?, in any case
constexpr bool is_pattern(std::string_view text) {
    return text.find_first_of("*?") != std::string_view::npos;
}

// Removes spaces, tabs, CR, LF and NUL.
std::string_view trim(std::string_view text);
std::string_view trim_end(std::string_view text);

// Removes and returns what stands before the first `separator`, or everything.
std::string_view take_until(std::string_view& text, char separator);
// Removes and returns the first word, and the white space around it.
std::string_view take_word(std::string_view& text);

std::vector<std::string_view> split(std::string_view text, char separator);
std::vector<std::string_view> words(std::string_view text);

// Control bytes become spaces, so that a name or subject cannot break out of its field.
std::string one_line(std::string_view text);

// "1 message", "2 messages".
std::string counted(std::uint64_t count, std::string_view noun);

// Null unless all of `text` is a number that fits.
template <class Number>
std::optional<Number> parse_number(std::string_view text, int base = 10) {
    Number value{};
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value, base);
    if (error != std::errc{} || stop != end) return std::nullopt;
    return value;
}

// Whether one letter added, left out or changed, or two letters swapped, makes one from the other. Ignores case.
bool is_one_typo_from(std::string_view a, std::string_view b);

// The choice that `word` is probably a misspelling of.
std::optional<std::string> closest(std::string_view word, const std::vector<std::string>& choices);

}  // namespace core
