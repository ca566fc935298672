#include "core/mail/comparable_text.hpp"

#include <algorithm>
#include <span>

#include "core/mail/body.hpp"
#include "core/text/colour_codes.hpp"
#include "core/text/letters.hpp"

namespace core {
namespace {

enum class Sequences : std::uint8_t { colours, all };

std::string without(Sequences which, std::string_view text) {
    std::string rest;
    while (!text.empty()) {
        const std::size_t size = text[0] == escape ? ansi_size(text) : 1;
        const bool goes = text[0] == escape && (which == Sequences::all || text[size - 1] == 'm');
        if (!goes) rest += text.substr(0, size);
        text.remove_prefix(size);
    }
    return rest;
}

// Spaces in a colour are a picture, and no padding.
bool is_padding(std::string_view line) {
    return trim(line).empty() || without(Sequences::colours, line).empty();
}

Closing kind_of(std::string_view line) {
    const Closing kind = closing_kind(line, Charset::utf8);
    if (kind == Closing::blank) return is_padding(line) ? kind : Closing::none;
    // A banner such as "=== ALERT ===" keeps its colours.
    const bool is_banner = kind == Closing::tear && line.find(escape) != std::string_view::npos &&
                           trim(without(Sequences::all, line)).starts_with("=== ");
    return is_banner || (kind == Closing::tag && is_lost_sentence(line)) ? Closing::none : kind;
}

// Writers put a space before a line that could pass for control data, and mbox puts '>' before "From ".
std::string_view unguarded(std::string_view line) {
    const std::string_view text = line.substr(std::min(line.find_first_not_of(' '), line.size()));
    for (const std::string_view start : {"@", "From:", "To:", "Subject:", "Title:", "AREA:", "SEEN-BY:", "* Origin:"}) {
        if (istarts_with(text, start)) return text;
    }
    const std::string_view unquoted = line.substr(std::min(line.find_first_not_of('>'), line.size()));
    return unquoted.starts_with("From ") ? unquoted : line;
}

bool is_ours(std::string_view closing_line) {
    return closing_line.find(" qwkhub ") != std::string_view::npos;
}

bool has_version_number(std::string_view line) {
    for (std::size_t dot = line.find('.', 1); dot < line.size() - 1; dot = line.find('.', dot + 1)) {
        if (is_digit(line[dot - 1]) && is_digit(line[dot + 1])) return true;
    }
    return false;
}

std::u32string in_one_spelling(std::string_view line, Closing kind) {
    std::u32string text = code_points(line, Charset::utf8);
    if (line == "===") text = U"---";
    if (kind == Closing::origin) text[0] = U'*';
    if (kind == Closing::tag) {
        const char32_t mark = text[0];
        std::ranges::replace(text, mark, U'?');
    }
    return text;
}

std::vector<ClosingLine> closing_lines(std::span<const std::string_view> block) {
    using Role = ClosingLine::Role;
    const auto last_origin = std::ranges::find(block.rbegin(), block.rend(), Closing::origin, kind_of).base();
    std::vector<ClosingLine> lines;
    bool follows_tear = false, follows_origin = false;
    for (auto each = block.begin(); each != block.end(); ++each) {
        const Closing kind = kind_of(*each);
        if (kind == Closing::blank) continue;
        const std::string bare = without(Sequences::all, *each);
        const std::string_view line = trim(bare);
        Role role = Role::text;
        if (kind == Closing::origin)
            role = Role::origin;
        else if (is_ours(line) || (kind == Closing::tear ? line.size() == 3 : follows_origin))
            role = Role::relay;
        else if (kind == Closing::tear && each < last_origin && has_version_number(line))
            role = Role::program_tear;
        else if (kind == Closing::tag && (follows_tear || line[0] != '*'))
            role = Role::signature;
        lines.push_back({in_one_spelling(line, kind), role});
        follows_tear = follows_tear || line.starts_with("---");
        follows_origin = follows_origin || kind == Closing::origin;
    }
    return lines;
}

}  // namespace

ComparableText comparable_text(const Message& message, Colours colours) {
    // More lines than programs ever add are text. The bound keeps the comparison of two blocks quick.
    constexpr std::ptrdiff_t longest_block = 100;
    std::string whole = plain_text(message, Charset::utf8, colours == Colours::all ? Colour::ansi : Colour::strip);
    if (colours == Colours::none) whole = without(Sequences::colours, whole);
    const std::vector<std::string_view> lines = split(whole, '\n');
    auto end = lines.end();
    while (end != lines.begin() && is_padding(end[-1])) --end;
    auto block = end;
    while (block != lines.begin() && end - block < longest_block && kind_of(block[-1]) != Closing::none) --block;

    ComparableText text{.closing = closing_lines({block, end})};
    for (auto line = std::find_if_not(lines.begin(), block, is_padding); line != block; ++line) {
        const bool is_picture =
            line->find(escape) != std::string_view::npos && trim(without(Sequences::all, *line)).empty();
        text.lines.push_back(code_points(unguarded(is_picture ? *line : trim_end(*line)), Charset::utf8));
    }
    return text;
}

std::u32string bare_words(const Message& message) {
    const std::string whole = plain_text(message);
    std::string text =
        without(Sequences::all, std::string_view(whole).substr(0, find_tail(whole, '\n', Charset::utf8).start));
    std::erase_if(text, [](char c) { return static_cast<unsigned char>(c) <= ' '; });
    return code_points(text, Charset::utf8);
}

std::optional<FidoAddress> first_origin(const Message& message) {
    std::string_view block = message.body;
    block.remove_prefix(find_tail(block, message.line_end, message.charset).start);
    for (bool is_gates = false; !block.empty();) {
        std::string_view line = take_until(block, message.line_end);
        const Closing kind = closing_kind(line, message.charset);
        if (kind == Closing::tag || kind == Closing::tear) is_gates = kind == Closing::tag || is_ours(line);
        const std::size_t bracket = line.rfind('(');
        if (bracket == std::string_view::npos || kind != Closing::origin) continue;
        if (is_gates) break;
        line.remove_prefix(bracket + 1);
        // Some write the network's name before the address.
        for (const std::string_view word : words(take_until(line, ')'))) {
            if (auto address = FidoAddress::parse(word)) return address;
        }
    }
    return std::nullopt;
}

}  // namespace core
