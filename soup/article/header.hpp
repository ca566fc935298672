// The header block of an Internet message as fields in their order, undecoded. Line ends are LF or CRLF.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace soup {

struct Field {
    std::string_view name;
    std::string_view folded;  // all that follows the colon

    // On one line, without white space around it.
    [[nodiscard]] std::string value() const;
};

// Whether `text` opens with a field's name and its colon.
bool starts_with_field(std::string_view text);

// Removes the first field from `text`. At the end of the header it returns null and leaves the body in `text`.
// A line that is no field begins the body, so that its words are not lost.
std::optional<Field> take_field(std::string_view& text);

// Appends "NAME: VALUE" and LF, folded at spaces where a line would be too long.
void append_field(std::string& out, std::string_view name, std::string_view value);

// RFC 5322 allows no longer line, not counting its end.
inline constexpr std::size_t longest_internet_line = 998;

// Whether the header at the start of `text` says that any bytes may follow it.
bool is_binary_entity(std::string_view text);

}  // namespace soup
