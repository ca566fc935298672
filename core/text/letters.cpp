#include "core/text/letters.hpp"

#include <glib.h>

#include "core/text/ascii.hpp"

namespace core {

std::u32string code_points(std::string_view bytes, Charset charset) {
    std::u32string codes;
    codes.reserve(bytes.size());
    while (!bytes.empty()) codes += take_character(bytes, charset);
    return codes;
}

char32_t fold_case(char32_t code) {
    // By way of the capital, so that both forms of Greek sigma are one letter. Turkish dotless i is its own.
    return code == U'\u0131' ? code : g_unichar_tolower(g_unichar_toupper(code));
}

bool is_capital(char32_t code) {
    return g_unichar_isupper(code) != 0;
}

std::u32string fold_case(std::u32string text) {
    for (char32_t& code : text) code = fold_case(code);
    return text;
}

char32_t without_accent(char32_t code) {
    // Latin-1 and Latin Extended-A, from U+00C0. A dot stands for a character that is no single accented letter.
    constexpr char32_t first = 0xC0;
    constexpr std::string_view letters =
        "AAAAAA.CEEEEIIIIDNOOOOO.OUUUUY..aaaaaa.ceeeeiiiidnooooo.ouuuuy.y"
        "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIi..JjKk.LlLlLlL"
        "lLlNnNnNn...OoOoOo..RrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZz.";
    static_assert(letters.size() == 0x180 - first);
    if (code < first || code - first >= letters.size() || letters[code - first] == '.') return code;
    return static_cast<char32_t>(letters[code - first]);
}

}  // namespace core
