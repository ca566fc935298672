#include "toss/links/qwk/mime_mail.hpp"

#include "core/mail/body.hpp"
#include "soup/article/header.hpp"
#include "soup/article/mime_body.hpp"
#include "soup/article/original_body.hpp"

namespace toss::qwk_links {

namespace {

// A board may have turned HTML into text and left its label on.
bool has_tags(std::string_view text) {
    const std::string small = core::lower(text);
    return small.find("</") != std::string::npos || small.find("<br") != std::string::npos ||
           small.find("<p>") != std::string::npos;
}

}  // namespace

void decode_mime_body(core::Message& message, core::Problems& problems) {
    const std::string type(message.control(core::Format::qwk, "Content-Type").value_or(""));
    const std::string encoding(message.control(core::Format::qwk, "Content-Transfer-Encoding").value_or(""));
    if (!core::istarts_with(type, "multipart/") && !core::istarts_with(type, "text/html") &&
        !core::iequals_any(encoding, {"base64", "quoted-printable"}))
        return;

    // The tear and tag lines were added after the body was encoded.
    const std::string whole = core::plain_text(message, message.charset, core::Colour::keep);
    const std::size_t tail = core::find_tail(whole, '\n', message.charset).start;
    const std::string_view encoded = std::string_view(whole).substr(0, tail);
    // Raw bytes of a code page are readable already, and their labels may date from before a conversion.
    if (!core::is_utf8(encoded)) return;
    const bool is_transfer_encoded = core::iequals_any(encoding, {"base64", "quoted-printable"});
    if (core::istarts_with(type, "text/html") && !is_transfer_encoded && !has_tags(encoded)) return;
    const soup::BodyText decoded =
        soup::read_body({type, encoding, encoded, message.charset}, "a MIME message", problems);
    std::string text = core::to_utf8(decoded.text, decoded.charset);
    if (!text.empty() && !text.ends_with('\n')) text += '\n';
    text += message.utf8(std::string_view(whole).substr(tail));
    const std::string original = message.utf8(soup::MimeBody{type, encoding, whole}.entity());

    std::erase_if(message.controls, [](const core::ControlLine& line) {
        return line.format == core::Format::qwk && core::istarts_with(line.text, "Content-");
    });
    message.body.clear();
    message.line_end = '\n';
    message.widen();
    message.body = std::move(text);
    message.attachments = decoded.attachments;
    soup::keep_original_body(message, original);
}

std::optional<core::Message> with_mime_body(const core::Message& message) {
    auto entity = message.format == core::Format::qwk ? soup::original_body(message) : std::nullopt;
    if (!entity) return std::nullopt;
    core::Message original = message;
    while (const auto field = soup::take_field(*entity))
        original.controls.push_back({core::Format::qwk, fmt::format("{}: {}", field->name, field->value())});
    original.body = *entity;
    return original;
}

}  // namespace toss::qwk_links
