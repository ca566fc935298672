#include "qwk/message/netmail_copy.hpp"

#include "core/limits.hpp"
#include "core/mail/body.hpp"
#include "qwk/message/header.hpp"

namespace qwk {
namespace {

constexpr std::size_t copy_piece_size = 1000;

std::string percent_coded(std::string_view bytes) {
    std::string coded;
    for (const char c : bytes) {
        if (c > ' ' && c < '\x7F' && c != '%')
            coded += c;
        else
            coded += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
    return coded;
}

std::optional<std::string> percent_decoded(std::string_view coded) {
    std::string bytes;
    for (std::size_t i = 0; i < coded.size(); ++i) {
        if (coded[i] != '%') {
            bytes += coded[i];
            continue;
        }
        const auto byte = core::parse_number<unsigned char>(coded.substr(i + 1, 2), 16);
        if (!byte) return std::nullopt;
        bytes += static_cast<char>(*byte);
        i += 2;
    }
    return bytes;
}

}  // namespace

void write_netmail_copy(std::string& section, const core::Message& message, core::Charset charset) {
    if (!message.route.hops.empty() && !std::holds_alternative<core::QwkRoute>(message.from.address))
        append_key(section, route_key, message.route.str(), charset);

    std::string copy;
    for (const std::string& field : {message.from.name, message.to.name, message.subject})
        copy += message.utf8(core::one_line(field)) + '\n';
    copy += core::plain_text(message, core::Charset::utf8, core::Colour::keep);
    const bool is_lossless = core::fits(copy, core::Charset::utf8, charset) &&
                             core::convert(copy, core::Charset::utf8, charset).find(pi) == std::string::npos;
    if (is_lossless) return;
    const std::string coded = percent_coded(copy);
    // More lines than this and the receiver might refuse the packet.
    if (coded.size() / copy_piece_size > core::Limits{}.control_lines * 3 / 4) return;
    for (std::size_t at = 0; at < coded.size(); at += copy_piece_size)
        append_key(section, copy_key, std::string_view(coded).substr(at, copy_piece_size), charset);
}

void read_netmail_copy(const Section& section, core::Message& message) {
    if (auto route = core::QwkRoute::parse(section.value(route_key).value_or("")); route && !route->hops.empty())
        message.route = std::move(*route);

    std::string coded;
    for (const KeyLine& line : section.lines)
        if (core::iequals(line.key, copy_key)) coded += line.value;
    const auto copy = percent_decoded(coded);
    if (!copy || copy->empty() || !core::is_utf8(*copy)) return;
    for (core::ControlLine& control : message.controls) control.text = message.utf8(control.text);
    std::string_view rest = *copy;
    for (std::string* field : {&message.from.name, &message.to.name, &message.subject})
        *field = core::one_line(core::take_until(rest, '\n'));
    message.body = rest;
    message.charset = core::Charset::utf8;
    message.line_end = '\n';
}

}  // namespace qwk
