// The pages' Mustache templates. Text is always escaped; only a value of type Markup goes in as it is.
// Empty text counts as false. A name that has no value is a mistake in the program, and throws std::logic_error.
#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace console {

// HTML that is known to be safe.
struct Markup {
    std::string html;
};

// Safe between tags and in a quoted attribute. Control characters and bytes that are not UTF-8 become '?'.
std::string escape_html(std::string_view utf8);

struct Field;
using Record = std::vector<Field>;
using Records = std::vector<Record>;

struct Field {
    std::string_view name;  // a literal
    std::variant<std::string, Markup, bool, Records> value;
};

// A file of console/templates. They are built into the program, and {{>file.html}} finds them too.
std::string_view embedded_file(std::string_view name);

Markup render(std::string_view source, const Record& values);

}  // namespace console
