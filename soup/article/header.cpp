#include "soup/article/header.hpp"

#include "core/text/ascii.hpp"

namespace soup {

std::string Field::value() const {
    std::string line(core::trim(folded));
    std::erase_if(line, [](char c) { return c == '\n' || c == '\r'; });
    return line;
}

bool starts_with_field(std::string_view text) {
    std::size_t end = 0;
    while (end < text.size() && text[end] > ' ' && text[end] <= '~' && text[end] != ':') ++end;
    if (end == 0) return false;
    while (end < text.size() && (text[end] == ' ' || text[end] == '\t')) ++end;
    return end < text.size() && text[end] == ':';
}

std::optional<Field> take_field(std::string_view& text) {
    if (!starts_with_field(text)) {
        if (text.starts_with('\n') || text.starts_with("\r\n")) core::take_until(text, '\n');
        return std::nullopt;
    }
    const std::string_view name = core::trim_end(core::take_until(text, ':'));
    const std::string_view rest = text;
    do {
        core::take_until(text, '\n');
    } while (text.starts_with(' ') || text.starts_with('\t'));
    return Field{name, rest.substr(0, rest.size() - text.size())};
}

void append_field(std::string& out, std::string_view name, std::string_view value) {
    // RFC 2047 keeps lines with encoded words short. Others stay whole if they can, which suits simple readers.
    const std::size_t width = value.find("=?") == std::string_view::npos ? longest_internet_line : 76;
    out.append(name).append(": ");
    std::size_t used = name.size() + 2;
    value = core::trim(value);
    while (used + value.size() > width) {
        const std::size_t first_word = value.find_first_not_of(' ');
        std::size_t space = value.rfind(' ', width > used ? width - used : 0);
        if (space == std::string_view::npos || space < first_word) space = value.find(' ', first_word);
        if (space == std::string_view::npos) break;
        out.append(value.substr(0, space)).append("\n");
        value.remove_prefix(space);
        used = 0;
    }
    out.append(value).append("\n");
}

bool is_binary_entity(std::string_view text) {
    while (const auto field = take_field(text)) {
        if (core::iequals(field->name, "Content-Transfer-Encoding")) return core::iequals(field->value(), "binary");
    }
    return false;
}

}  // namespace soup
