#include "core/text/charset.hpp"

#include <fmt/format.h>
#include <glib.h>
#include <iconv.h>

#include <array>
#include <cstring>
#include <mutex>
#include <unordered_map>

#include "core/error.hpp"
#include "core/text/ascii.hpp"
#include "core/text/nearest_spelling.hpp"

namespace core {
namespace {

struct Spelling {
    std::string_view name;
    const char* iconv_name;
    std::string_view mime_name;
    std::string_view others;
};

// In the order of Charset.
constexpr std::array<Spelling, charset_count> spellings{{
    {"ASCII", "ASCII", "us-ascii", "ANSI_X3.4-1968"},
    {"UTF-8", "UTF-8", "UTF-8", "CP65001"},
    {"CP437", "CP437", "IBM437", "IBMPC PC-8"},
    {"CP850", "CP850", "IBM850", ""},
    {"CP852", "CP852", "IBM852", ""},
    {"CP865", "CP865", "IBM865", ""},
    {"CP866", "CP866", "IBM866", "+7_FIDO +7 FIDO7 RUFIDO ALT"},
    {"CP848", "CP1125", "", "UKR"},
    {"CP1250", "CP1250", "windows-1250", ""},
    {"CP1251", "CP1251", "windows-1251", ""},
    {"CP1252", "CP1252", "windows-1252", ""},
    {"CP10000", "MACINTOSH", "macintosh", "MAC MACROMAN"},
    {"LATIN-1", "ISO-8859-1", "ISO-8859-1", ""},
    {"LATIN-2", "ISO-8859-2", "ISO-8859-2", ""},
    {"LATIN-5", "ISO-8859-9", "ISO-8859-9", ""},
    {"LATIN-9", "ISO-8859-15", "ISO-8859-15", ""},
    {"KOI8-R", "KOI8-R", "KOI8-R", "KOI8"},
    {"KOI8-U", "KOI8-U", "KOI8-U", ""},
    {"ISO-8859-3", "ISO-8859-3", "ISO-8859-3", "LATIN-3"},
    {"ISO-8859-4", "ISO-8859-4", "ISO-8859-4", "LATIN-4"},
    {"ISO-8859-5", "ISO-8859-5", "ISO-8859-5", ""},
    {"ISO-8859-6", "ISO-8859-6", "ISO-8859-6", ""},
    {"ISO-8859-7", "ISO-8859-7", "ISO-8859-7", ""},
    {"ISO-8859-8", "ISO-8859-8", "ISO-8859-8", ""},
    {"ISO-8859-10", "ISO-8859-10", "ISO-8859-10", "LATIN-6"},
    {"ISO-8859-11", "ISO-8859-11", "ISO-8859-11", ""},
    {"ISO-8859-13", "ISO-8859-13", "ISO-8859-13", "LATIN-7"},
    {"ISO-8859-14", "ISO-8859-14", "ISO-8859-14", "LATIN-8"},
    {"ISO-8859-16", "ISO-8859-16", "ISO-8859-16", "LATIN-10"},
    {"CP737", "CP737", "", ""},
    {"CP775", "CP775", "IBM775", ""},
    {"CP855", "CP855", "IBM855", ""},
    {"CP857", "CP857", "IBM857", ""},
    {"CP858", "CP858", "", ""},
    {"CP860", "CP860", "IBM860", ""},
    {"CP861", "CP861", "IBM861", ""},
    {"CP862", "CP862", "IBM862", ""},
    {"CP863", "CP863", "IBM863", ""},
    {"CP869", "CP869", "IBM869", ""},
    {"CP874", "CP874", "windows-874", ""},
    {"CP1253", "CP1253", "windows-1253", ""},
    {"CP1254", "CP1254", "windows-1254", ""},
    {"CP1256", "CP1256", "windows-1256", ""},
    {"CP1257", "CP1257", "windows-1257", ""},
    {"CP10007", "MAC-CYRILLIC", "", "X-MAC-CYRILLIC"},
    {"KOI8-RU", "KOI8-RU", "", ""},
}};

constexpr char32_t undefined = 0xFFFFFFFF;

// The upper half of a single-byte set, both ways. iconv fills it once: a call for each field is far slower.
struct CodePage {
    std::once_flag filled;
    std::array<char32_t, 128> characters{};
    std::unordered_map<char32_t, char> bytes;
};

void fill_code_page(CodePage& page, const char* name) {
    iconv_t converter = iconv_open("WCHAR_T", name);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) throw_errno(fmt::format("load the character set {}", name));
    for (std::size_t i = 0; i < page.characters.size(); ++i) {
        char byte = static_cast<char>(0x80 + i);
        wchar_t wide = 0;
        char* in = &byte;
        char* out = reinterpret_cast<char*>(&wide);
        std::size_t in_left = 1, out_left = sizeof wide;
        iconv(converter, &in, &in_left, &out, &out_left);
        page.characters[i] = out_left == 0 ? static_cast<char32_t>(wide) : undefined;
        if (out_left == 0) page.bytes.emplace(page.characters[i], byte);
    }
    iconv_close(converter);
}

const CodePage& code_page(Charset charset) {
    static std::array<CodePage, spellings.size()> pages;
    const auto index = static_cast<std::size_t>(charset);
    CodePage& page = pages.at(index);
    std::call_once(page.filled, fill_code_page, page, spellings.at(index).iconv_name);
    return page;
}

char32_t take_utf8(std::string_view& bytes) {
    const auto lead = static_cast<unsigned char>(bytes[0]);
    const gunichar code = lead < 0x80 ? lead : g_utf8_get_char_validated(bytes.data(), std::ssize(bytes));
    const bool is_valid = code <= 0x10FFFF;
    bytes.remove_prefix(is_valid ? static_cast<std::size_t>(g_utf8_skip[lead]) : 1);
    return is_valid ? code : undefined;
}

char32_t take_code(std::string_view& bytes, Charset charset) {
    if (charset == Charset::utf8) return take_utf8(bytes);
    const auto byte = static_cast<unsigned char>(bytes[0]);
    bytes.remove_prefix(1);
    return byte < 0x80 ? byte : code_page(charset).characters[byte - 0x80U];
}

std::size_t ascii_prefix(std::string_view bytes) {
    std::size_t size = 0;
    for (std::uint64_t word = 0; size + sizeof word <= bytes.size(); size += sizeof word) {
        std::memcpy(&word, bytes.data() + size, sizeof word);
        if ((word & 0x8080808080808080U) != 0) break;
    }
    while (size < bytes.size() && static_cast<unsigned char>(bytes[size]) < 0x80) ++size;
    return size;
}

// False if the set lacks it.
bool append_character(std::string& out, char32_t code, Charset to) {
    if (code == undefined) return false;
    if (to == Charset::utf8 || code < 0x80) {
        append_utf8(out, code);
        return true;
    }
    const auto& bytes = code_page(to).bytes;
    const auto found = bytes.find(code);
    if (found != bytes.end()) out += found->second;
    return found != bytes.end();
}

// Returns whether nothing was lost or respelled.
bool transcode(std::string_view bytes, Charset from, Charset to, std::string& out) {
    bool whole = true;
    out.reserve(bytes.size());
    // An accent may follow its letter as a character of its own. The letter is then written again.
    char32_t last = 0;
    std::size_t last_at = 0;
    while (true) {
        const std::size_t plain = ascii_prefix(bytes);
        out.append(bytes.substr(0, plain));
        if (plain > 0) {
            last = static_cast<char32_t>(out.back());
            last_at = out.size() - 1;
        }
        bytes.remove_prefix(plain);
        if (bytes.empty()) return whole;
        char32_t code = take_code(bytes, from);
        const std::size_t at = out.size();
        if (append_character(out, code, to)) {
            last = code;
            last_at = at;
            continue;
        }
        whole = false;
        if (const auto joined = code != undefined ? compose_accent(last, code) : std::nullopt) {
            code = *joined;
            out.resize(last_at);
        }
        last = code;
        last_at = out.size();
        if (code == undefined)
            out += '?';
        else
            out += nearest_spelling(code,
                                    [&](std::string& into, char32_t each) { return append_character(into, each, to); });
    }
}

// "win-1251", "IBM866" and "866" become CP1251 and CP866, and "iso8859_1" becomes ISO88591.
std::string without_marks(std::string_view name) {
    std::string bare = upper(name);
    std::erase_if(bare, [](char c) { return c == '-' || c == '_' || c == ' '; });
    for (const std::string_view maker : {"WINDOWS", "WIN", "IBM", "DOS", ""}) {
        if (bare.starts_with(maker) && parse_number<std::uint16_t>(std::string_view(bare).substr(maker.size())))
            return "CP" + bare.substr(maker.size());
    }
    return bare;
}

}  // namespace

void append_utf8(std::string& out, char32_t code) {
    const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    constexpr std::array<char32_t, 4> lead{0, 0xC0, 0xE0, 0xF0};
    out += static_cast<char>(lead[more] | code >> (6 * more));
    for (unsigned i = more; i-- > 0;) out += static_cast<char>(0x80U | (code >> (6 * i) & 0x3FU));
}

std::optional<Charset> parse_charset(std::string_view name) {
    static const auto known = [] {
        std::unordered_map<std::string, Charset> names;
        for (std::size_t i = 0; i < spellings.size(); ++i) {
            std::vector<std::string_view> all = words(spellings[i].others);
            all.insert(all.end(), {spellings[i].name, spellings[i].iconv_name});
            if (!spellings[i].mime_name.empty()) all.push_back(spellings[i].mime_name);
            for (const std::string_view each : all) names.emplace(without_marks(each), static_cast<Charset>(i));
        }
        return names;
    }();
    const auto found = known.find(without_marks(name));
    return found == known.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Charset> parse_charset(std::string_view name, Charset usual) {
    const bool is_dos = matches_glob("CP???", charset_name(usual));
    return is_dos && without_marks(name) == "IBMPC" ? usual : parse_charset(name);
}

std::optional<std::string_view> mime_name(Charset charset) {
    const std::string_view name = spellings.at(static_cast<std::size_t>(charset)).mime_name;
    return name.empty() ? std::nullopt : std::optional(name);
}

std::string_view charset_name(Charset charset) {
    return spellings.at(static_cast<std::size_t>(charset)).name;
}

std::string charset_label(Charset charset) {
    return std::string(charset_name(charset)) + (charset == Charset::ascii  ? " 1"
                                                 : charset == Charset::utf8 ? " 4"
                                                                            : " 2");
}

bool is_ascii(std::string_view bytes) {
    return ascii_prefix(bytes) == bytes.size();
}

bool is_utf8(std::string_view bytes) {
    while (true) {
        bytes.remove_prefix(ascii_prefix(bytes));
        if (bytes.empty()) return true;
        if (take_utf8(bytes) == undefined) return false;
    }
}

std::string convert(std::string_view bytes, Charset from, Charset to) {
    if (from == to && to != Charset::utf8 && to != Charset::ascii) return std::string(bytes);
    std::string out;
    transcode(bytes, from, to, out);
    return out;
}

bool fits(std::string_view bytes, Charset from, Charset to) {
    std::string out;
    return is_ascii(bytes) || transcode(bytes, from, to, out);
}

char32_t take_character(std::string_view& bytes, Charset charset) {
    const char32_t code = take_code(bytes, charset);
    return code == undefined ? U'?' : code;
}

std::string_view cut(std::string_view bytes, std::size_t size, Charset charset) {
    if (bytes.size() <= size) return bytes;
    const std::size_t least = size < 3 ? 0 : size - 3;
    while (charset == Charset::utf8 && size > least && (static_cast<unsigned char>(bytes[size]) & 0xC0U) == 0x80)
        --size;
    return bytes.substr(0, size);
}

std::string printable(std::string_view utf8, std::string_view keep) {
    std::string out;
    while (!utf8.empty()) {
        const char32_t code = take_character(utf8, Charset::utf8);
        const bool is_control = code < ' ' || (code >= 0x7F && code < 0xA0);
        // The line and paragraph separators, and the marks that override the direction of writing.
        const bool is_layout = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
        const bool is_kept =
            !is_layout && (!is_control || keep.find(static_cast<char>(code)) != std::string_view::npos);
        append_utf8(out, is_kept ? code : U'?');
    }
    return out;
}

}  // namespace core
