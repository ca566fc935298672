// A terminal as a BBS caller has it: 80 columns, 16 colours, and the sequences of ANSI.SYS. It grows downward and never
// scrolls or clears, so what was written stays in view. Its memory is bounded whatever it is sent.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace console {

// In ANSI order: 0 black, 1 red, 2 green, 3 brown, 4 blue, 5 magenta, 6 cyan, 7 grey; 8 more for the bright ones.
struct Ink {
    std::uint8_t foreground = 7;
    std::uint8_t background = 0;
    friend bool operator==(const Ink&, const Ink&) = default;
};

struct Cell {
    std::string_view glyph = " ";  // one character in UTF-8
    Ink ink;
};

class Screen {
public:
    static constexpr std::size_t columns = 80;
    static constexpr std::size_t max_rows = 10'000;
    static constexpr std::size_t max_cells = 400'000;

    // A row of art wraps at the last column. Any other may be longer, and is left for the browser to wrap at words.
    struct Row {
        std::vector<Cell> cells;
        bool is_art = false;  // it has line or block characters, or the cursor was moved to it
    };

    // `utf8` has LF line ends and outlives the screen. With `has_dos_glyphs`, control bytes show as they do on a PC.
    Screen(std::string_view utf8, bool has_dos_glyphs);

    [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
    // Whether it ran out of room before the text ended.
    [[nodiscard]] bool is_full() const { return is_full_; }

private:
    struct Position {
        std::size_t row = 0;
        std::size_t column = 0;
    };
    struct Pen {
        Ink ink;
        bool is_bold = false;
        bool is_reversed = false;
    };
    using Parameters = std::vector<std::size_t>;

    void put(std::string_view glyph, bool is_art);
    void obey(char command, const Parameters& parameters);
    void move_to(std::size_t row, std::size_t column);
    void set_pen(const Parameters& parameters);
    [[nodiscard]] Ink ink() const;

    std::vector<Row> rows_;
    std::size_t cells_ = 0;
    std::size_t top_ = 0;  // the row that is home: the one after what was last cleared
    Position cursor_, saved_;
    Pen pen_;
    bool has_moved_ = false;  // since the last character or line end
    bool is_full_ = false;
};

}  // namespace console
