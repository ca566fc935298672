#include "qwk/message/decode.hpp"

#include "qwk/message/headers_dat.hpp"
#include "qwk/message/kludges.hpp"
#include "qwk/message/netmail_copy.hpp"

namespace qwk {
namespace {

std::string_view without_padding(std::string_view text) {
    while (!text.empty() && (text.back() == ' ' || text.back() == '\0' || text.back() == '\x1A')) text.remove_suffix(1);
    return text;
}

// A header's field may end in the middle of a character.
std::string_view whole_characters(std::string_view field) {
    for (std::size_t drop = 0; drop < 4 && drop <= field.size(); ++drop) {
        const std::string_view shorter = field.substr(0, field.size() - drop);
        if (core::is_utf8(shorter)) return shorter;
        if (field.size() < field_size) break;
    }
    return field;
}

char line_end_of(std::string_view text, const ReadOptions& options) {
    const auto has = [text](char c) { return text.find(c) != std::string_view::npos; };
    if (options.line_end != pi) return !has(options.line_end) && text.ends_with(pi) ? pi : options.line_end;
    // Every 0xE3 of valid UTF-8 leads a character, which a line end does not.
    const bool is_line_fed = has(pi) ? options.charset == core::Charset::cp437 && core::is_utf8(text) : has('\n');
    return is_line_fed ? '\n' : pi;
}

// Text with no mark is UTF-8 if it is not ASCII and all of it is valid. Real CP437 hardly ever is.
bool is_unmarked_utf8(const core::Message& message) {
    bool is_plain = true;
    const auto passes = [&is_plain](std::string_view piece) {
        if (core::is_ascii(piece)) return true;
        is_plain = false;
        return core::is_utf8(piece);
    };
    for (std::string_view rest = message.body; !rest.empty();)
        if (!passes(core::take_until(rest, message.line_end))) return false;
    return passes(whole_characters(message.from.name)) && passes(whole_characters(message.to.name)) &&
           passes(whole_characters(message.subject)) && !is_plain;
}

void apply_kludges(const Kludges& kludges, core::Message& message) {
    if (!kludges.from.empty()) message.from.name = core::one_line(kludges.from);
    if (!kludges.via.empty()) read_sender_address(kludges.via, message);
    const auto first_word = [](std::string_view value) { return one_word(core::take_word(value)); };
    message.id.internet = first_word(kludges.id);
    message.parent.internet = first_word(kludges.parent);
    if (!kludges.reply_to.empty())
        message.controls.push_back(
            {core::Format::qwk, fmt::format("{}: {}", reply_to_control, core::one_line(kludges.reply_to))});
}

// An address is longer than a header's field, and a link without HEADERS.DAT has only the name to carry it in.
void read_netmail_parties(const Kludges& kludges, const Section* section, core::Message& message) {
    message.is_private = true;
    message.to = core::Party::parse(kludges.address.empty() ? message.to.name : core::one_line(kludges.address));
    if (section && !kludges.address.empty()) read_netmail_copy(*section, message);
    if (section || !message.route.hops.empty()) return;
    core::Party from = core::Party::parse(message.from.name);
    message.from.name = std::move(from.name);
    if (auto* route = std::get_if<core::QwkRoute>(&from.address))
        message.route = std::move(*route);
    else
        message.from.address = std::move(from.address);
}

}  // namespace

void decode_post(const RawMessage& raw, const Section* section, const ReadOptions& options, Entry& entry) {
    core::Message& message = entry.message;
    std::string_view text = without_padding(raw.text);
    const std::optional<bool> is_utf8 = section ? says_utf8(*section) : std::nullopt;
    if (is_utf8 == true) {
        message.charset = core::Charset::utf8;
        message.line_end = '\n';
    } else {
        message.charset = (section ? named_charset(*section, options.charset) : std::nullopt).value_or(options.charset);
        message.line_end = is_utf8 && options.line_end == pi ? pi : line_end_of(text, options);
    }

    const bool is_netmail_conference = entry.conference == options.netmail;
    const bool is_in_zero = core::number(entry.conference) == 0;
    const Kludges kludges = take_kludges(
        text, raw.header, {message.line_end, options.is_from_network, is_in_zero || is_netmail_conference});
    message.body.reserve(text.size() + 1);
    message.body = text;
    if (!text.empty() && text.back() != message.line_end) message.body += message.line_end;

    // HEADERS.DAT beats the kludges, but for these three.
    apply_kludges(kludges, message);
    const ZoneCode zone = section ? read_headers(*section, message) : ZoneCode::unknown;
    keep_zone_code(message, kludges.zone != ZoneCode::unknown ? kludges.zone : zone);
    if (!kludges.to.empty() && !(section && message.to.name.starts_with(kludges.to)))
        message.to.name = core::one_line(kludges.to);
    if (!kludges.subject.empty() && !(section && message.subject.starts_with(kludges.subject)))
        message.subject = core::one_line(kludges.subject);

    if (message.charset == core::Charset::cp437 && is_unmarked_utf8(message)) message.charset = core::Charset::utf8;
    if (message.charset == core::Charset::utf8)
        for (std::string* field : {&message.from.name, &message.to.name, &message.subject})
            field->resize(whole_characters(*field).size());

    entry.is_netmail = is_in_zero ? options.zero_is_netmail || !kludges.address.empty() : is_netmail_conference;
    if (entry.is_netmail) read_netmail_parties(kludges, section, message);
}

}  // namespace qwk
