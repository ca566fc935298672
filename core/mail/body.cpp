#include "core/mail/body.hpp"

#include <boost/algorithm/string/erase.hpp>

#include "core/text/colour_codes.hpp"

namespace core {
namespace {

void append_plain_line(std::string& out, std::string_view line, bool has_colour, Colour colour) {
    while (true) {
        std::size_t plain = 0;
        while (plain < line.size() && static_cast<unsigned char>(line[plain]) > '\r') ++plain;
        out.append(line.substr(0, plain));
        line.remove_prefix(plain);
        if (line.empty()) break;
        const bool is_code = line[0] == ctrl_a && has_colour && is_colour_code(line);
        if (is_code && colour == Colour::keep)
            out.append(line.substr(0, 2));
        else if (is_code && colour == Colour::ansi)
            out.append(ansi_for(line[1]));
        else if (!is_code && line[0] == ctrl_a)
            out += '@';
        else if (!is_code && line[0] != '\r' && line[0] != '\0')
            out += line[0];
        line.remove_prefix(is_code ? 2 : 1);
    }
    out += '\n';
}

std::string without_colour(std::string_view line) {
    std::string bare;
    while (!line.empty()) {
        if (line[0] == ctrl_a)
            line.remove_prefix(is_colour_code(line) ? 2 : 1);
        else if (line[0] == escape)
            line.remove_prefix(ansi_size(line));
        else {
            bare += line[0];
            line.remove_prefix(1);
        }
    }
    return bare;
}

// A square, or what a character set without one leaves of it.
bool take_tag_mark(std::string_view& text, Charset charset) {
    if (text.empty()) return false;
    const char32_t mark = take_character(text, charset);
    const bool is_mark = mark == U'*' || mark == U'?' || mark == U'\u25A0' || mark == U'\uFFED' || mark == U'\u00FE' ||
                         mark == U'\u00BF';
    return is_mark && (text.empty() || text[0] == ' ');
}

// " ■ Program ■ text". The second mark tells it from an item of a list.
bool is_tag_line(std::string_view text, Charset charset) {
    if (!take_tag_mark(text, charset)) return false;
    for (int word = 0; word < 4 && !take_word(text).empty(); ++word) {
        std::string_view rest = text;
        if (take_tag_mark(rest, charset)) return true;
    }
    return false;
}

}  // namespace

std::vector<std::string_view> body_lines(const Message& message) {
    std::vector<std::string_view> lines;
    for (std::string_view rest = message.body; !rest.empty();) {
        lines.push_back(take_until(rest, message.line_end));
        if (message.line_end == '\r' && rest.starts_with('\n')) rest.remove_prefix(1);
    }
    return lines;
}

std::optional<std::string> without_soft_returns(const Message& message) {
    if (message.format != Format::fido || !message.control(Format::local, soft_returns_control)) return std::nullopt;
    std::string body = boost::algorithm::erase_all_copy(message.body, "\x8D\n");
    std::erase(body, '\x8D');
    return body;
}

std::string plain_text(const Message& message, Charset charset, Colour colour) {
    if (auto body = without_soft_returns(message))
        return plain_text({.format = message.format,
                           .charset = message.charset,
                           .body = std::move(*body),
                           .line_end = message.line_end},
                          charset, colour);
    std::string text;
    text.reserve(message.body.size() + 1);
    for (const std::string_view line : body_lines(message))
        append_plain_line(text, line, message.format == Format::qwk, colour);
    return is_ascii(text) ? text : convert(text, message.charset, charset);
}

Closing closing_kind(std::string_view line, Charset charset) {
    constexpr std::size_t longest = 400;
    if (line.size() > longest) return trim(line).empty() ? Closing::blank : Closing::none;
    const std::string bare = without_colour(line);
    const std::string_view text = trim(bare);
    if (text.empty()) return Closing::blank;
    if (text == "---" || text == "===" || text.starts_with("--- ") || text.starts_with("=== ")) return Closing::tear;
    if (text.starts_with("* Origin:") || text.starts_with("# Origin:")) return Closing::origin;
    return is_tag_line(text, charset) ? Closing::tag : Closing::none;
}

bool is_lost_sentence(std::string_view line) {
    const std::string_view mark = take_word(line), program = take_word(line);
    return mark == "?" && program.starts_with('?');
}

Tail find_tail(std::string_view text, char line_end, Charset charset) {
    Tail tail{text.size()};
    while (tail.start > 0) {
        std::string_view before = text.substr(0, tail.start);
        if (before.back() == line_end || before.back() == '\n') before.remove_suffix(1);
        // A bare LF ends a line once the text has crossed a gate, so it does here.
        std::size_t start = before.size();
        while (start > 0 && before[start - 1] != line_end && before[start - 1] != '\n') --start;
        const Closing kind = closing_kind(before.substr(start), charset);
        if (kind == Closing::none) break;
        tail.start = start;
        tail.has_tear = tail.has_tear || kind == Closing::tear;
        tail.has_tag = tail.has_tag || kind == Closing::tag;
    }
    return tail;
}

}  // namespace core
