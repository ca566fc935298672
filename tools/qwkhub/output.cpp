#include "tools/qwkhub/output.hpp"

#include <unistd.h>

#include <fmt/format.h>
#include <algorithm>
#include <cstdio>

#include "core/text/ascii.hpp"
#include "core/text/charset.hpp"

namespace tools {
namespace {

void write_line(std::FILE* stream, std::string line) {
    line += '\n';
    std::fwrite(line.data(), 1, line.size(), stream);
}

std::size_t width_of(std::string_view utf8) {
    std::size_t width = 0;
    while (!utf8.empty()) {
        const char32_t code = core::take_character(utf8, core::Charset::utf8);
        const bool is_wide = (code >= 0x2E80 && code < 0xD7A4) || (code >= 0xFF00 && code < 0xFF61) || code >= 0x1F300;
        width += is_wide ? 2 : 1;
    }
    return width;
}

}  // namespace

void print_line(std::string_view text) {
    write_line(stdout, core::printable(text, "\n\t"));
}

void print_error(std::string_view text) {
    std::fflush(stdout);
    write_line(stderr, "qwkhub: " + core::printable(text));
}

bool is_on_terminal() {
    return ::isatty(STDOUT_FILENO) == 1;
}

void Table::add(const std::vector<std::string>& cells) {
    std::vector<std::string>& row = rows_.emplace_back();
    for (const std::string& cell : cells) row.push_back(core::printable(cell));
    row.resize(rows_.front().size());
}

void Table::print() const {
    std::vector<std::string> lines(rows_.size());
    for (std::size_t column = 0; column < rows_.front().size(); ++column) {
        std::size_t width = 0;
        for (const auto& row : rows_) width = std::max(width, width_of(row[column]));
        const bool is_numeric = std::all_of(rows_.begin() + 1, rows_.end(), [&](const auto& row) {
            return std::all_of(row[column].begin(), row[column].end(), core::is_digit);
        });
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            const std::string& cell = rows_[i][column];
            const std::string padding(width - width_of(cell), ' ');
            lines[i] += (is_numeric ? padding + cell : cell + padding) + "  ";
        }
    }
    for (const std::string& line : lines) print_line(core::trim_end(line));
}

std::string to_text(const Json& json, int indent) {
    const std::string raw = json.dump(indent, ' ', false, Json::error_handler_t::replace);
    // JSON lets the controls from U+0080 to U+009F stand, and a terminal would obey them.
    std::string text;
    for (std::size_t i = 0; i < raw.size(); ++i) {
        const auto next = static_cast<unsigned char>(raw[i + 1]);
        if (raw[i] != '\xC2' || next >= 0xA0) {
            text += raw[i];
            continue;
        }
        text += fmt::format("\\u{:04x}", next);
        ++i;
    }
    return text;
}

void print_json(const Json& json) {
    std::puts(to_text(json).c_str());
}

Json json_time(const std::optional<core::Instant>& time) {
    return time ? Json(core::format_utc(*time)) : Json(nullptr);
}

}  // namespace tools
