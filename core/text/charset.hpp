// Character sets and conversion between them. Conversion never fails: a character that the target lacks gets its
// nearest spelling there (core/text/nearest_spelling.hpp), and a byte that the source does not define becomes '?'.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace core {

// UTF-8, and sets of one byte a letter that contain ASCII. Any other goes by way of core/text/iconv.hpp.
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
    latin3,
    latin4,
    iso_cyrillic,
    iso_arabic,
    iso_greek,
    iso_hebrew,
    latin6,
    iso_thai,
    latin7,
    latin8,
    latin10,
    cp737,
    cp775,
    cp855,
    cp857,
    cp858,
    cp860,
    cp861,
    cp862,
    cp863,
    cp869,
    cp874,
    cp1253,
    cp1254,
    cp1256,
    cp1257,
    mac_cyrillic,
    koi8ru,
};
inline constexpr std::size_t charset_count = static_cast<std::size_t>(Charset::koi8ru) + 1;

// Takes the MIME, iconv and FTS-5003 spellings, in any case.
std::optional<Charset> parse_charset(std::string_view name);
std::string_view charset_name(Charset charset);  // as FTS-5003 has it: CP437, LATIN-1, UTF-8
// IBMPC names no code page: it means the one that the sender's DOS has. That is `usual` if it is a DOS code page.
std::optional<Charset> parse_charset(std::string_view name, Charset usual);
// Null for a character set that Internet programs do not know.
std::optional<std::string_view> mime_name(Charset charset);
// The FTS-5003 name with its level, as a CHRS line has it: "CP437 2".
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

// UTF-8 that is safe on a terminal or in a log: control characters other than those in `keep` become '?'. So do the
// ones that turn the direction of writing round.
std::string printable(std::string_view utf8, std::string_view keep = {});

}  // namespace core
