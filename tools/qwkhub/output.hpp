// Text and JSON for the sysop. All of it is UTF-8, and control characters in it never reach the terminal.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "core/os/time.hpp"

namespace tools {

// Each ends the line. `print_line` keeps line breaks and tabs.
void print_line(std::string_view text);
void print_error(std::string_view text);  // on standard error, after "qwkhub: "

bool is_on_terminal();

// Aligns columns; one that holds only numbers is set right.
class Table {
public:
    explicit Table(std::vector<std::string> headings) : rows_{std::move(headings)} {}
    void add(const std::vector<std::string>& cells);
    void print() const;

private:
    std::vector<std::vector<std::string>> rows_;
};

using Json = nlohmann::ordered_json;

// UTF-8, with every control character escaped. `indent` of -1 gives one line.
std::string to_text(const Json& json, int indent = 2);
void print_json(const Json& json);

// As 2026-12-18T08:30:00Z, or null.
Json json_time(const std::optional<core::Instant>& time);

template <class T>
Json or_null(const std::optional<T>& value) {
    return value ? Json(*value) : Json(nullptr);
}

}  // namespace tools
