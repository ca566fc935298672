#include "fido/charset.hpp"

#include <algorithm>

#include "core/mail/body.hpp"
#include "core/text/iconv.hpp"
#include "fido/kludge.hpp"

namespace fido {
namespace {

constexpr std::string_view original_charset_control = "Original-Charset";

// "ISO 8859-5 2" is ISO-8859-5.
std::string label_without_level(std::string_view chrs) {
    std::vector<std::string_view> words = core::words(chrs);
    if (words.size() > 1 && words.back().size() == 1) words.pop_back();
    return fmt::format("{}", fmt::join(words, "-"));
}

// Without the escapes by which ISO 2022 writes other letters.
bool is_plain_ascii(std::string_view text) {
    return core::is_ascii(text) && text.find_first_of("\x1B\x0E") == std::string_view::npos;
}

// Where "Name@PLACE" has its @; npos if it is a name alone.
std::size_t start_of_address(std::string_view name) {
    const std::size_t at = name.find('@', 1);
    const bool has_place = at < name.size() - 1 && name.find(' ', at) == std::string_view::npos;
    return has_place && is_plain_ascii(name) ? at : std::string_view::npos;
}

// False, changing nothing, unless the text is valid in that set and can be turned back.
bool convert_with_iconv(core::Message& message, const std::string& name) {
    // UTF-7, UTF-16 and EBCDIC would spoil the lines that tossers read.
    const std::string probe = " * Origin: (1/1)\r";
    if (core::iconv_convert(probe, name, "UTF-8") != probe || core::iconv_convert(probe, "UTF-8", name) != probe)
        return false;
    // Only the first `size` bytes.
    const auto convert = [&](std::string& text, std::size_t size = std::string::npos) {
        const auto utf8 = core::iconv_convert(std::string_view(text).substr(0, size), name, "UTF-8");
        if (!utf8 || !core::is_utf8(*utf8) || !core::iconv_convert(*utf8, "UTF-8", name)) return false;
        text.replace(0, size, *utf8);
        return true;
    };
    core::Message converted = message;
    if (!convert(converted.subject) || !convert(converted.body)) return false;
    // The national sets of 7 bits have letters in place of @ and other signs, but addresses and IDs are in ASCII.
    for (std::string* party : {&converted.from.name, &converted.to.name}) {
        if (!convert(*party, start_of_address(*party))) return false;
    }
    for (core::ControlLine& line : converted.controls) {
        if (!is_plain_ascii(line.text) && !convert(line.text)) return false;
    }
    converted.charset = core::Charset::utf8;
    converted.controls.push_back({core::Format::local, fmt::format("{}: {}", original_charset_control, name)});
    message = std::move(converted);
    return true;
}

core::Charset unlabelled_charset(const core::Message& message, core::Charset assumed) {
    const auto all = [&](auto test) {
        return test(message.body) && test(message.subject) && test(message.from.name) && test(message.to.name) &&
               std::ranges::all_of(message.controls, test, &core::ControlLine::text);
    };
    if (all(core::is_ascii)) return core::Charset::ascii;
    return all(core::is_utf8) ? core::Charset::utf8 : assumed;
}

}  // namespace

std::string settle_charset(core::Message& message, std::string_view chrs, std::string_view codepage,
                           core::Charset assumed) {
    // Most messages have a label of one word that we know.
    std::string label(chrs.substr(0, chrs.find(' ')));
    auto named = label.empty() ? std::nullopt : core::parse_charset(label, assumed);
    if (!named && !chrs.empty()) named = core::parse_charset(label = label_without_level(chrs), assumed);
    if (!codepage.empty() &&
        (named.value_or(core::Charset::ascii) == core::Charset::ascii || core::iequals(label, "IBMPC")))
        named = core::parse_charset(label = "CP" + std::string(codepage));

    if (!named && !label.empty()) {
        const auto name = core::iconv_name(label);
        if (name && convert_with_iconv(message, *name)) return {};
    }
    // Text that says ASCII often is not.
    message.charset = named && named != core::Charset::ascii ? *named : unlabelled_charset(message, assumed);
    return named ? std::string() : label;
}

std::optional<std::string> original_charset(const core::Message& message) {
    if (message.charset != core::Charset::utf8) return std::nullopt;
    const auto name = message.control(core::Format::local, original_charset_control);
    return name ? std::optional<std::string>(*name) : std::nullopt;
}

void mark_soft_returns(core::Message& message) {
    if (message.charset == core::Charset::cp437 && !find_kludge(message, Key::chrs) &&
        !find_kludge(message, Key::codepage) && message.body.find('\x8D') != std::string::npos)
        message.controls.push_back({core::Format::local, std::string(core::soft_returns_control)});
}

}  // namespace fido
