#include "soup/article/article_writer.hpp"

#include <algorithm>

#include "core/mail/body.hpp"
#include "core/mail/fingerprint.hpp"
#include "soup/article/dates.hpp"
#include "soup/article/header.hpp"
#include "soup/article/message_ids.hpp"
#include "soup/article/mime_body.hpp"
#include "soup/article/original_body.hpp"

namespace soup {
namespace {

bool needs_quoted_printable(std::string_view text) {
    if (text.find('\0') != std::string_view::npos || text.find('\r') != std::string_view::npos) return true;
    while (text.size() > longest_internet_line) {
        if (core::take_until(text, '\n').size() > longest_internet_line) return true;
    }
    return false;
}

struct TextPart {
    std::string bytes;
    std::string_view charset = "UTF-8";
    std::string_view encoding = "8bit";
};

TextPart text_part(const core::Message& message, const ArticleStyle& style) {
    const bool is_native = message.format == core::Format::internet;
    TextPart part{is_native ? message.utf8(message.body) : core::plain_text(message)};
    const bool is_binary = is_native && part.bytes.find('\0') != std::string::npos;
    if (!part.bytes.empty() && !part.bytes.ends_with('\n') && !is_binary) part.bytes += '\n';

    const bool goes_in_latin1 =
        style.prefers_latin1 && core::fits(part.bytes, core::Charset::utf8, core::Charset::latin1);
    const core::Charset wanted = style.charset.value_or(goes_in_latin1 ? core::Charset::latin1
                                                        : is_native    ? message.charset
                                                                       : core::Charset::utf8);
    if (core::is_ascii(part.bytes)) {
        part.charset = "us-ascii";
        part.encoding = "7bit";
    } else if (wanted != core::Charset::utf8 && core::mime_name(wanted) &&
               core::fits(part.bytes, core::Charset::utf8, wanted)) {
        // Bytes that also read as UTF-8 would be taken for it by those who distrust labels, as we do.
        std::string narrow = core::convert(part.bytes, core::Charset::utf8, wanted);
        if (!core::is_utf8(narrow)) part = {std::move(narrow), *core::mime_name(wanted)};
    }
    if (is_binary && !part.bytes.ends_with('\n')) {
        part.bytes = encode_base64(part.bytes);
        part.encoding = "base64";
    } else if (needs_quoted_printable(part.bytes) ||
               (!message.attachments.empty() && part.bytes.find(attachments_boundary) != std::string::npos)) {
        part.bytes = encode_quoted_printable(part.bytes);
        part.encoding = "quoted-printable";
    }
    return part;
}

void append_text_part(std::string& out, const TextPart& part) {
    out.append("Content-Type: text/plain; charset=").append(part.charset);
    out.append("\nContent-Transfer-Encoding: ").append(part.encoding).append("\n\n").append(part.bytes);
}

void append_body(std::string& out, const core::Message& message, const ArticleStyle& style, bool counts_lines) {
    out += "MIME-Version: 1.0\n";
    // From QWK the body comes with tag lines after it, which only a multipart has room for.
    const auto entity = original_body(message);
    if (entity &&
        (message.format == core::Format::internet || core::istarts_with(*entity, "Content-Type: multipart/"))) {
        out += *entity;
        if (!out.ends_with('\n') && !is_binary_entity(*entity)) out += '\n';
        return;
    }
    const TextPart text = text_part(message, style);
    if (message.attachments.empty()) {
        if (counts_lines) out += fmt::format("Lines: {}\n", std::ranges::count(text.bytes, '\n'));
        append_text_part(out, text);
        return;
    }
    out += fmt::format("Content-Type: multipart/mixed; boundary=\"{0}\"\n\n--{0}\n", attachments_boundary);
    append_text_part(out, text);
    for (const core::Attachment& file : message.attachments) {
        out += fmt::format("\n--{}\nContent-Type: application/octet-stream\n", attachments_boundary);
        append_field(out, "Content-Disposition", attachment_disposition(file.name));
        out.append("Content-Transfer-Encoding: base64\n\n").append(encode_base64(file.content));
    }
    out += fmt::format("\n--{}--\n", attachments_boundary);
}

std::string mailbox_field(const core::Message& message, const core::Party& party, const AddressBook& addresses) {
    const std::string name = core::one_line(message.utf8(party.name));
    return format_mailbox(addresses.mailbox_of({std::string(core::trim(name)), party.address}));
}

void append_thread(std::string& out, const core::Message& message, bool is_news, const ArticleStyle& style) {
    append_field(out, "Message-ID",
                 format_id(message.id.empty() ? core::made_id(core::fingerprint(message)) : message.id));
    if (!message.parent.empty()) {
        const std::string parent = format_id(message.parent);
        const std::string_view ancestors =
            message.control(core::Format::internet, "References").value_or(style.ancestors);
        append_field(out, "References", fmt::format("{} {}", ancestors, parent));
        if (!is_news) append_field(out, "In-Reply-To", parent);
    }
    const auto append_fido_id = [&](std::string_view name, const core::Ids& ids) {
        if (!ids.internet.empty() && !ids.fido.empty()) append_field(out, name, encode_text(ids.fido));
    };
    append_fido_id("X-FTN-MSGID", message.id);
    append_fido_id("X-FTN-REPLY", message.parent);
}

void append_kept_fields(std::string& out, const core::Message& message, const ArticleStyle& style) {
    for (const core::ControlLine& line : message.controls) {
        if (line.format != core::Format::internet || line.after_body) continue;
        std::string_view value = line.text;
        const std::string_view name = core::take_until(value, ':');
        if (core::iequals_any(name, {"References", "Path"})) continue;
        if (style.is_submission && core::iequals_any(name, {"Cc", "Sender", "Approved"})) continue;
        append_field(out, name, value);
    }
}

}  // namespace

std::string write_article(const core::Message& message, std::string_view newsgroup, const ArticleStyle& style) {
    constexpr std::size_t usual_header_size = 600;
    const bool is_news = !newsgroup.empty();
    std::string out;
    out.reserve(usual_header_size + message.body.size());
    if (is_news && !style.is_submission) {
        const auto path = message.control(core::Format::internet, "Path");
        const bool is_usable = path && path->find(' ') == std::string_view::npos;
        append_field(out, "Path", fmt::format("{}!{}", style.addresses.domain(), is_usable ? *path : "not-for-mail"));
    }
    append_field(out, "From", mailbox_field(message, message.from, style.addresses));
    if (is_news) {
        append_field(out, "Newsgroups", newsgroup);
        const std::string_view addressee = core::trim(message.to.name);
        if (!addressee.empty() && addressee != "All")
            append_field(out, "X-Comment-To", encode_text(message.utf8(addressee)));
    } else {
        append_field(out, "To", mailbox_field(message, message.to, style.addresses));
    }
    append_field(out, "Subject", encode_text(message.utf8(message.subject)));
    append_field(out, "Date", format_date(message.written));
    append_thread(out, message, is_news, style);
    append_kept_fields(out, message, style);
    append_body(out, message, style, is_news);
    return out;
}

}  // namespace soup
