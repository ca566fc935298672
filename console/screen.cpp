#include "console/screen.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "core/text/ascii.hpp"
#include "core/text/charset.hpp"
#include "core/text/colour_codes.hpp"

namespace console {
namespace {

constexpr std::size_t tab_width = 8;
constexpr std::size_t longest_jump = 255;  // rows
constexpr std::uint8_t bright = 8;

constexpr std::array<std::string_view, 32> dos_glyphs{" ", "☺", "☻", "♥", "♦", "♣", "♠", "•", "◘", "○", "◙",
                                                      "♂", "♀", "♪", "♫", "☼", "►", "◄", "↕", "‼", "¶", "§",
                                                      "▬", "↨", "↑", "↓", "→", "←", "∟", "↔", "▲", "▼"};

bool is_line_or_block(char32_t code) {
    return code >= U'\u2500' && code <= U'\u259F';
}

// A number that is missing is 0, and one that is too long is as large as they come.
std::vector<std::size_t> ansi_parameters(std::string_view text) {
    std::vector<std::size_t> parameters;
    do {
        const std::string_view number = core::take_until(text, ';');
        parameters.push_back(number.empty() ? 0 : core::parse_number<std::uint16_t>(number).value_or(0xFFFF));
    } while (!text.empty());
    return parameters;
}

std::uint8_t colour_near(std::size_t red, std::size_t green, std::size_t blue) {
    const std::size_t most = std::max({red, green, blue});
    if (most < 48) return 0;
    const auto is_lit = [most](std::size_t part) { return part * 5 > most * 3 ? 1U : 0U; };
    const unsigned hue = is_lit(red) | is_lit(green) << 1U | is_lit(blue) << 2U;
    if (hue == 7 && most < 128) return bright;
    return static_cast<std::uint8_t>(most > 212 ? hue + bright : hue);
}

// Of xterm's 256: the sixteen, a cube of 6 by 6 by 6, and 24 greys.
std::uint8_t colour_near(std::size_t index) {
    if (index < 16) return static_cast<std::uint8_t>(index);
    if (index >= 232) {
        const std::size_t grey = 8 + (index - 232) * 10;
        return colour_near(grey, grey, grey);
    }
    index -= 16;
    return colour_near(index / 36 * 51, index / 6 % 6 * 51, index % 6 * 51);
}

// Removes what follows 38 or 48: "5;INDEX" or "2;RED;GREEN;BLUE".
void take_long_colour(std::span<const std::size_t>& rest, std::uint8_t& colour) {
    std::size_t used = rest.size();
    if (rest.size() >= 2 && rest[0] == 5) {
        colour = colour_near(rest[1]);
        used = 2;
    } else if (rest.size() >= 4 && rest[0] == 2) {
        colour = colour_near(rest[1], rest[2], rest[3]);
        used = 4;
    }
    rest = rest.subspan(used);
}

}  // namespace

Screen::Screen(std::string_view utf8, bool has_dos_glyphs) {
    while (!utf8.empty() && !is_full_) {
        if (const std::size_t size = utf8[0] == core::escape ? core::ansi_size(utf8) : 1; size > 1) {
            obey(utf8[size - 1], ansi_parameters(utf8.substr(2, size - 3)));
            utf8.remove_prefix(size);
            continue;
        }
        const std::string_view before = utf8;
        const char32_t code = core::take_character(utf8, core::Charset::utf8);
        if (code == '\n') {
            cursor_ = {cursor_.row + 1, 0};
            has_moved_ = false;
        } else if (code == '\t') {
            cursor_.column += tab_width - cursor_.column % tab_width;
        } else if (code < dos_glyphs.size()) {
            put(has_dos_glyphs ? dos_glyphs.at(code) : "?", false);
        } else {
            put(before.substr(0, before.size() - utf8.size()), is_line_or_block(code));
        }
    }
}

void Screen::put(std::string_view glyph, bool is_art) {
    is_art = is_art || has_moved_;
    has_moved_ = false;
    // The wrap waits for the next character, so that a full row and its line end make one row.
    if (cursor_.column == columns && cursor_.row < rows_.size() && (is_art || rows_[cursor_.row].is_art)) {
        cursor_ = {cursor_.row + 1, 0};
        is_art = true;
    }
    const std::size_t had = cursor_.row < rows_.size() ? rows_[cursor_.row].cells.size() : 0;
    const std::size_t needed = std::max(had, cursor_.column + 1);
    if (cursor_.row >= max_rows || cells_ + needed - had > max_cells) {
        is_full_ = true;
        return;
    }
    cells_ += needed - had;
    rows_.resize(std::max(rows_.size(), cursor_.row + 1));
    Row& row = rows_[cursor_.row];
    row.is_art = row.is_art || is_art;
    row.cells.resize(needed);
    row.cells[cursor_.column++] = {glyph, ink()};
}

void Screen::obey(char command, const Parameters& parameters) {
    const std::size_t count = std::max<std::size_t>(parameters[0], 1);
    const std::size_t jump = std::min(count, longest_jump);
    switch (command) {
        case 'm':
            return set_pen(parameters);
        case 'A':
            return move_to(cursor_.row - std::min(cursor_.row, count), cursor_.column);
        case 'B':
            return move_to(cursor_.row + jump, cursor_.column);
        case 'C':
            // A full row has wrapped by now on a real terminal.
            if (cursor_.column == columns) return move_to(cursor_.row + 1, count);
            // Prose beyond the last column has no place on the grid to move from.
            if (cursor_.column > columns) return put(" ", false);
            return move_to(cursor_.row, cursor_.column + count);
        case 'D':
            return move_to(cursor_.row, cursor_.column - std::min(cursor_.column, count));
        case 'H':
        case 'f':
            return move_to(top_ + jump - 1, parameters.size() > 1 ? std::max<std::size_t>(parameters[1], 1) - 1 : 0);
        case 'J':
            if (parameters[0] != 2) return;
            top_ = rows_.size();
            cursor_ = {top_, 0};
            return;
        case 's':
            saved_ = cursor_;
            return;
        case 'u':
            cursor_ = saved_;
            return;
        default:
            return;
    }
}

void Screen::move_to(std::size_t row, std::size_t column) {
    cursor_ = {std::max(row, top_), std::min(column, columns - 1)};
    has_moved_ = true;
}

void Screen::set_pen(const Parameters& parameters) {
    for (std::span<const std::size_t> rest = parameters; !rest.empty();) {
        const std::size_t code = rest[0];
        rest = rest.subspan(1);
        const auto colour = static_cast<std::uint8_t>(code % 10);
        if (code == 0)
            pen_ = {};
        else if (code == 1 || code == 22)
            pen_.is_bold = code == 1;
        else if (code == 7 || code == 27)
            pen_.is_reversed = code == 7;
        else if (code == 38 || code == 48)
            take_long_colour(rest, code == 38 ? pen_.ink.foreground : pen_.ink.background);
        else if (code / 10 == 3)
            pen_.ink.foreground = code == 39 ? Ink{}.foreground : colour;
        else if (code / 10 == 4)
            pen_.ink.background = code == 49 ? Ink{}.background : colour;
        else if (code >= 90 && code <= 97)
            pen_.ink.foreground = colour | bright;
        else if (code >= 100 && code <= 107)
            pen_.ink.background = colour | bright;
    }
}

Ink Screen::ink() const {
    Ink shown = pen_.ink;
    if (pen_.is_reversed) std::swap(shown.foreground, shown.background);
    if (pen_.is_bold) shown.foreground |= bright;
    return shown;
}

}  // namespace console
