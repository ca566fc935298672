#include "core/text/iconv.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <memory>

#include "core/text/ascii.hpp"

namespace core {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 25> iconv_aliases{{
    // Windows programs put the standard's name on their own, larger sets.
    {"SHIFT_JIS", "CP932"},
    {"SHIFT-JIS", "CP932"},
    {"SJIS", "CP932"},
    {"X-SJIS", "CP932"},
    {"KS_C_5601-1987", "CP949"},
    {"EUC-KR", "CP949"},
    {"GB2312", "GB18030"},
    {"GBK", "GB18030"},
    {"X-GBK", "GB18030"},
    {"ISO-8859-8-I", "ISO-8859-8"},
    // The old 7-bit sets of FTS-5003. iconv lacks its DUTCH and SWISS.
    {"FINNISH", "ISO646-FI"},
    {"FRENCH", "ISO646-FR"},
    {"CANADIAN", "ISO646-CA"},
    {"GERMAN", "ISO646-DE"},
    {"ITALIAN", "ISO646-IT"},
    {"NORWEIG", "ISO646-NO"},
    {"NORWEG", "ISO646-NO"},
    {"NORWEGIAN", "ISO646-NO"},
    {"ISO-60", "ISO646-NO"},
    {"PORTU", "ISO646-PT"},
    {"SPANISH", "ISO646-ES"},
    {"SWEDISH", "ISO646-SE"},
    {"ISO-10", "ISO646-SE"},
    {"ISO-11", "ISO646-SE2"},
    {"UK", "ISO646-GB"},
}};

using Converter = std::unique_ptr<void, int (*)(iconv_t)>;

Converter open_converter(const std::string& from, const std::string& to) {
    iconv_t opened = iconv_open(to.c_str(), from.c_str());
    return {reinterpret_cast<std::intptr_t>(opened) == -1 ? nullptr : opened, iconv_close};
}

}  // namespace

std::optional<std::string> iconv_name(std::string_view label) {
    constexpr std::size_t longest_label = 40;
    // To iconv, a slash or a comma begins its options, and no name at all means the locale's set.
    const auto is_plain = [](char c) {
        return is_letter(c) || is_digit(c) || std::string_view("-_.:").find(c) != std::string_view::npos;
    };
    if (label.empty() || label.size() > longest_label || !std::ranges::all_of(label, is_plain)) return std::nullopt;
    std::string name = upper(label);
    for (const auto& [alias, real] : iconv_aliases) {
        if (name == alias) name = real;
    }
    return open_converter(name, "UTF-8") ? std::optional(name) : std::nullopt;
}

std::optional<std::string> iconv_convert(std::string_view bytes, const std::string& from, const std::string& to,
                                         std::size_t max_faults) {
    const Converter converter = open_converter(from, to);
    if (!converter) return std::nullopt;
    std::string text;
    std::array<char, 4096> block{};
    char* in = const_cast<char*>(bytes.data());
    std::size_t left = bytes.size();
    // With no input, iconv gives up a letter that it has kept back in case an accent follows.
    const auto step = [&](char** input) {
        char* out = block.data();
        std::size_t room = block.size();
        const bool has_stuck =
            iconv(converter.get(), input, &left, &out, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
        text.append(block.data(), block.size() - room);
        return !has_stuck;
    };
    while (left > 0) {
        if (step(&in) || left == 0) continue;
        if (max_faults-- == 0) return std::nullopt;
        text += '?';
        ++in;
        --left;
    }
    step(nullptr);
    return text;
}

}  // namespace core
