#include "core/text/nearest_spelling.hpp"

#include <glib.h>

#include <algorithm>
#include <memory>

#include "core/text/charset.hpp"
#include "core/text/letters.hpp"

namespace core {
namespace {

// One step towards ASCII: a letter without its last accent, or a plainer sign. 0 if there is none.
char32_t plainer(char32_t code) {
    switch (code) {
        case U'\uFFED':  // the square of Synchronet's tag lines
        case U'\u25AA':
            return U'\u25A0';
        case U'\u2022':
            return U'\u2219';  // CP437's bullet
        case U'\u25A0':
        case U'\u2219':
            return U'*';
        case U'\u00BF':  // Synchronet writes it for a letter that CP437 lacks
        case U'\uFFFD':
            return U'?';
        default:
            break;
    }
    gunichar base = 0, accent = 0;
    if (g_unichar_decompose(code, &base, &accent) != 0) return base;
    return without_accent(code) != code ? without_accent(code) : 0;
}

std::string ascii_spelling(char32_t code) {
    if (g_unichar_ismark(code) != 0 || g_unichar_type(code) == G_UNICODE_FORMAT) return "";
    std::string utf8;
    append_utf8(utf8, code);
    const std::unique_ptr<char, void (*)(void*)> spelled(g_str_to_ascii(utf8.c_str(), "C"), g_free);
    const std::string_view text = spelled.get();
    // A line break or an @ could change how another program reads the line.
    const auto is_safe = [](char c) { return c >= ' ' && c <= '~' && c != '@'; };
    return std::string(!text.empty() && std::ranges::all_of(text, is_safe) ? text : "?");
}

}  // namespace

std::string nearest_spelling(char32_t code, const CharacterWriter& write) {
    std::string spelled;
    while (!write(spelled, code)) {
        const char32_t next = plainer(code);
        if (next == 0) return ascii_spelling(code);
        code = next;
    }
    return spelled;
}

std::vector<std::u32string> possible_spellings(char32_t code) {
    std::vector<std::u32string> spellings;
    while (code >= 0x80 && plainer(code) != 0) spellings.emplace_back(1, code = plainer(code));
    if (code >= 0x80) spellings.push_back(code_points(ascii_spelling(code), Charset::ascii));
    return spellings;
}

std::optional<char32_t> compose_accent(char32_t letter, char32_t accent) {
    gunichar joined = 0;
    const bool is_letter = letter <= 0x10FFFF && g_unichar_isalpha(letter) != 0;
    return is_letter && g_unichar_compose(letter, accent, &joined) != 0 ? std::optional<char32_t>(joined)
                                                                        : std::nullopt;
}

}  // namespace core
