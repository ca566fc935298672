// Templates in a subset of Mustache. Text is always escaped: a template has no way to ask otherwise, and only a value
// of type Markup goes in as it is.
//
//     {{name}}                  the value
//     {{#name}}...{{/name}}     once for each record of a list, or once if the value is true or not empty
//     {{^name}}...{{/name}}     once if it is false or empty
//     {{>file.html}}            a built-in template, with the same values
//
// A name is looked for in the innermost record first. One that no record has, like a tag that is not closed, is a
// mistake in the program and throws std::logic_error.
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

Markup render(std::string_view source, const Record& values);

}  // namespace console
