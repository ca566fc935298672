#include "fido/charset.hpp"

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

// False, changing nothing, unless the text is valid in that set and can be turned back.
bool convert_with_iconv(core::Message& message, const std::string& name) {
    // UTF-16 and EBCDIC cannot be what a packet holds.
    if (core::iconv_convert("A1\r", name, "UTF-8") != "A1\r") return false;
    core::Message converted = message;
    std::vector<std::string*> texts{&converted.from.name, &converted.to.name, &converted.subject, &converted.body};
    for (core::ControlLine& line : converted.controls) texts.push_back(&line.text);
    for (std::string* text : texts) {
        auto utf8 = core::iconv_convert(*text, name, "UTF-8");
        if (!utf8 || !core::is_utf8(*utf8) || !core::iconv_convert(*utf8, "UTF-8", name)) return false;
        *text = std::move(*utf8);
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
