// Character sets and conversion between them. Conversion never fails: each character that the
// target lacks, and each byte that the source does not define, becomes exactly one '?'.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace core {

// The values are stored; add at the end.
enum class Charset : std::uint8_t {
    ascii,
    utf8,
    cp437,
    cp850,
    cp852,
    cp865,
    cp866,
    cp848,
    cp1250,
    cp1251,
    cp1252,
    mac,
    latin1,
    latin2,
    latin5,
    latin9,
    koi8r,
    koi8u,
};
inline constexpr std::size_t charset_count = static_cast<std::size_t>(Charset::koi8u) + 1;

// Takes the MIME, iconv and FTS-5003 spellings, in any case.
std::optional<Charset> parse_charset(std::string_view name);
std::string_view charset_name(Charset charset);  // as FTS-5003 has it: CP437, LATIN-1, UTF-8
// That name with its level, as a CHRS line has it: "CP437 2".
std::string charset_label(Charset charset);

bool is_ascii(std::string_view bytes);
bool is_utf8(std::string_view bytes);

std::string convert(std::string_view bytes, Charset from, Charset to);
inline std::string to_utf8(std::string_view bytes, Charset from) {
    return convert(bytes, from, Charset::utf8);
}
// Whether `convert` would lose nothing.
bool fits(std::string_view bytes, Charset from, Charset to);

// Removes the first character from `bytes`, which is not empty, and returns its code point, or '?'.
char32_t take_character(std::string_view& bytes, Charset charset);

void append_utf8(std::string& out, char32_t code);

// At most `size` bytes, ending between characters.
std::string_view cut(std::string_view bytes, std::size_t size, Charset charset);

// UTF-8 that is safe on a terminal or in a log: control characters other than those in `keep` become '?'.
std::string printable(std::string_view utf8, std::string_view keep = {});

}  // namespace core
