#include "core/mail/message.hpp"

#include <algorithm>
#include <array>

#include "core/mail/body.hpp"

namespace core {

std::string_view to_string(Format format) {
    constexpr std::array<std::string_view, 4> names{"local", "qwk", "fido", "internet"};
    return names.at(static_cast<std::size_t>(format));
}

std::string_view to_string(Kind kind) {
    constexpr std::array<std::string_view, 4> names{"message", "poll", "vote", "close"};
    return names.at(static_cast<std::size_t>(kind));
}

std::optional<std::string_view> Message::control(Format of, std::string_view key) const {
    for (const ControlLine& line : controls) {
        if (line.format != of || !istarts_with(line.text, key)) continue;
        std::string_view rest = std::string_view(line.text).substr(key.size());
        if (!rest.empty() && rest[0] != ':' && rest[0] != '=' && rest[0] != ' ') continue;
        rest = trim(rest);
        if (rest.starts_with(':') || rest.starts_with('=')) rest.remove_prefix(1);
        return trim(rest);
    }
    return std::nullopt;
}

std::string Message::encode(std::string_view utf8_text) {
    if (!fits(utf8_text, Charset::utf8, charset)) widen();
    return convert(utf8_text, Charset::utf8, charset);
}

void Message::widen() {
    if (line_end == '\xE3') {
        std::replace(body.begin(), body.end(), line_end, '\n');
        line_end = '\n';
    }
    if (auto plain = without_soft_returns(*this)) body = std::move(*plain);
    std::erase(controls, ControlLine{Format::local, std::string(soft_returns_control)});
    for (std::string* each : {&from.name, &to.name, &subject, &body}) *each = utf8(*each);
    for (ControlLine& line : controls) line.text = utf8(line.text);
    std::erase_if(controls, [](const ControlLine& line) { return istarts_with(line.text, "CHRS:"); });
    charset = Charset::utf8;
}

bool Message::is_ascii() const {
    if (!core::is_ascii(from.name) || !core::is_ascii(to.name) || !core::is_ascii(subject)) return false;
    if (static_cast<unsigned char>(line_end) < 0x80) return core::is_ascii(body);
    // In pieces of a fixed size and without a branch, which the compiler turns into vector code.
    const auto is_foreign = [end = line_end](char c) { return static_cast<unsigned char>(c == end ? '\0' : c) >> 7U; };
    constexpr std::size_t piece = 64;
    std::string_view rest = body;
    for (; rest.size() >= piece; rest.remove_prefix(piece)) {
        std::uint8_t found = 0;
        for (std::size_t i = 0; i < piece; ++i) found |= static_cast<std::uint8_t>(is_foreign(rest[i]));
        if (found != 0) return false;
    }
    return std::ranges::none_of(rest, is_foreign);
}

}  // namespace core
