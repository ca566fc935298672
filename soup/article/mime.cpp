#include "soup/article/mime.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "core/text/ascii.hpp"
#include "core/text/iconv.hpp"
#include "soup/article/gmime.hpp"

namespace soup {
namespace {

// Longer words, and longer runs of spaces, could not be folded into lines of legal length.
constexpr std::size_t longest_plain_text = 900;

bool needs_no_encoding(std::string_view text) {
    return text.size() <= longest_plain_text && text.find("=?") == std::string_view::npos &&
           std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; });
}

// GMime leaves text alone that only looks like an encoded word, and it would then be decoded by the next reader.
std::string encode_every_word(std::string_view utf8) {
    constexpr std::size_t bytes_in_a_word = 39;
    std::string words;
    while (!utf8.empty()) {
        const std::string_view piece = core::cut(utf8, bytes_in_a_word, core::Charset::utf8);
        words.append(words.empty() ? "" : " ")
            .append("=?UTF-8?b?")
            .append(core::trim(encode_base64(piece)))
            .append("?=");
        utf8.remove_prefix(piece.size());
    }
    return words;
}

bool suits_gmime_encoder(std::string_view utf8) {
    return utf8.size() <= longest_plain_text && utf8.find("=?") == std::string_view::npos;
}

// MultiMail decodes words of no other character set than Latin-1.
const char* word_charset(std::string_view utf8) {
    return core::fits(utf8, core::Charset::utf8, core::Charset::latin1) ? "iso-8859-1" : "UTF-8";
}

std::string field_text(std::string_view text) {
    std::string clean = core::one_line(guess_utf8(text));
    std::ranges::replace(clean, '\x7f', ' ');
    return std::string(core::trim(clean));
}

// GMime decodes neighbouring base64 words as one run, and drops all that follows the first padding.
std::string with_base64_words_quoted(std::string_view value) {
    std::string out;
    for (std::size_t start = value.find("=?"); start != std::string_view::npos; start = value.find("=?")) {
        const std::size_t mark = value.find('?', start + 2);
        const bool is_base64 = mark != std::string_view::npos && core::istarts_with(value.substr(mark), "?b?");
        const std::size_t end = is_base64 ? value.find('?', mark + 3) : std::string_view::npos;
        const bool is_word = end != std::string_view::npos && value.substr(end).starts_with("?=");
        out += value.substr(0, is_word ? mark : start + 2);
        if (is_word) {
            out += "?q?";
            for (const char c : decode_base64(value.substr(mark + 3, end - mark - 3))) {
                out += fmt::format("={:02X}", static_cast<unsigned char>(c));
            }
            out += "?=";
        }
        value.remove_prefix(is_word ? end + 2 : start + 2);
    }
    return out.append(value);
}

std::string encode_phrase(const std::string& name) {
    if (needs_no_encoding(name)) {
        const auto is_plain = [](char c) { return core::is_letter(c) || core::is_digit(c) || c == ' ' || c == '-'; };
        if (std::ranges::all_of(name, is_plain) && name.find("  ") == std::string::npos) return name;
        std::string quoted = "\"";
        for (const char c : name) quoted.append(c == '"' || c == '\\' ? "\\" : "").push_back(c);
        return quoted + '"';
    }
    if (suits_gmime_encoder(name)) {
        start_gmime();
        std::string encoded = owned_text(g_mime_utils_header_encode_phrase(nullptr, name.c_str(), word_charset(name)));
        if (parse_mailboxes(encoded + " <a@b>") == std::vector<Mailbox>{{name, "a@b"}}) return encoded;
    }
    return encode_every_word(name);
}

void collect_mailboxes(InternetAddressList* list, std::vector<Mailbox>& into) {
    for (int i = 0; i < internet_address_list_length(list); ++i) {
        InternetAddress* address = internet_address_list_get_address(list, i);
        if (INTERNET_ADDRESS_IS_GROUP(address)) {
            collect_mailboxes(internet_address_group_get_members(INTERNET_ADDRESS_GROUP(address)), into);
            continue;
        }
        into.push_back(
            {field_text(borrowed_text(internet_address_get_name(address))),
             field_text(borrowed_text(internet_address_mailbox_get_idn_addr(INTERNET_ADDRESS_MAILBOX(address))))});
    }
}

std::string transfer_encode(GMimeContentEncoding encoding, std::string_view bytes) {
    GMimeEncoding state;
    g_mime_encoding_init_encode(&state, encoding);
    return recode(state, bytes);
}

// Encoded words get the same reading of their labels as a body does.
std::string with_windows_labels(std::string text) {
    for (std::size_t at = text.find("=?"); at != std::string::npos; at = text.find("=?", at + 2)) {
        const std::size_t size = std::min(text.find('?', at + 2), text.size()) - at - 2;
        const std::string_view label = std::string_view(text).substr(at + 2, size);
        if (core::parse_charset(label.substr(0, 40))) continue;
        if (const auto name = core::iconv_name(label); name && !core::iequals(*name, label))
            text.replace(at + 2, size, *name);
    }
    return text;
}

}  // namespace

void start_gmime() {
    [[maybe_unused]] static const bool is_started = (g_mime_init(), true);
}

std::string recode(GMimeEncoding state, std::string_view bytes) {
    if (bytes.empty()) return {};
    // GMime's estimate for quoted-printable leaves out the soft line breaks of text that is all escapes.
    std::string out(g_mime_encoding_outlen(&state, bytes.size()) + bytes.size() / 4 + 16, '\0');
    out.resize(g_mime_encoding_flush(&state, bytes.data(), bytes.size(), out.data()));
    return out;
}

std::vector<Mailbox> parse_mailboxes(std::string_view value) {
    std::vector<Mailbox> mailboxes;
    if (value.size() > longest_decoded_field || std::ranges::count(value, ':') > max_address_colons) return mailboxes;
    start_gmime();
    const Owned<InternetAddressList> list(
        internet_address_list_parse(nullptr, with_base64_words_quoted(field_text(value)).c_str()));
    if (list) collect_mailboxes(list.get(), mailboxes);
    return mailboxes;
}

std::string format_mailbox(const Mailbox& mailbox) {
    const std::string name = field_text(mailbox.name);
    return name.empty() ? mailbox.address : encode_phrase(name) + " <" + mailbox.address + '>';
}

std::string encode_text(std::string_view utf8) {
    if (needs_no_encoding(utf8)) return std::string(utf8);
    const std::string text = field_text(utf8);
    if (suits_gmime_encoder(text)) {
        start_gmime();
        std::string encoded = owned_text(g_mime_utils_header_encode_text(nullptr, text.c_str(), word_charset(text)));
        if (decode_text(encoded) == text) return encoded;
    }
    return encode_every_word(text);
}

std::string decode_text(std::string_view value) {
    std::string text = field_text(value);
    if (text.find("=?") == std::string::npos || text.size() > longest_decoded_field) return text;
    start_gmime();
    return field_text(owned_text(
        g_mime_utils_header_decode_text(nullptr, with_base64_words_quoted(with_windows_labels(text)).c_str())));
}

std::optional<core::LocalTime> parse_unusual_date(std::string_view text) {
    constexpr std::size_t longest_date = 200;
    start_gmime();
    const std::unique_ptr<GDateTime, decltype(&g_date_time_unref)> date(
        g_mime_utils_header_decode_date(field_text(text.substr(0, longest_date)).c_str()), g_date_time_unref);
    if (!date) return std::nullopt;
    const auto zone =
        std::chrono::duration_cast<core::Zone>(std::chrono::microseconds(g_date_time_get_utc_offset(date.get())));
    const core::LocalTime time{core::Clock::utc(core::from_unix(g_date_time_to_unix(date.get())) + zone), zone};
    if (!time.clock.is_valid()) return std::nullopt;
    return time;
}

std::string guess_utf8(std::string_view bytes) {
    if (core::is_utf8(bytes)) return std::string(bytes);
    std::string text;
    while (!bytes.empty()) {
        const auto lead = static_cast<unsigned char>(bytes[0]);
        const std::string_view character = bytes.substr(0, lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 1);
        const bool is_valid = core::is_utf8(character);
        text += is_valid ? std::string(character) : core::to_utf8(bytes.substr(0, 1), core::Charset::cp1252);
        bytes.remove_prefix(is_valid ? character.size() : 1);
    }
    return text;
}

std::string encode_base64(std::string_view bytes) {
    return transfer_encode(GMIME_CONTENT_ENCODING_BASE64, bytes);
}

std::string decode_base64(std::string_view text) {
    GMimeEncoding state;
    g_mime_encoding_init_decode(&state, GMIME_CONTENT_ENCODING_BASE64);
    // GMime drops the last bytes of text that lacks its padding.
    std::string padded;
    std::ranges::copy_if(text, std::back_inserter(padded),
                         [](char c) { return core::is_letter(c) || core::is_digit(c) || c == '+' || c == '/'; });
    if (padded.size() % 4 == 1) padded.pop_back();
    padded.append((4 - padded.size() % 4) % 4, '=');
    return recode(state, padded);
}

std::string encode_quoted_printable(std::string_view text) {
    return transfer_encode(GMIME_CONTENT_ENCODING_QUOTEDPRINTABLE, text);
}

std::string attachment_disposition(std::string_view file_name) {
    constexpr std::size_t longest_name = 200;
    start_gmime();
    const Owned<GMimeContentDisposition> disposition(g_mime_content_disposition_new());
    const std::string name = field_text(core::cut(file_name, longest_name, core::Charset::utf8));
    g_mime_content_disposition_set_parameter(disposition.get(), "filename", name.c_str());
    return field_text(owned_text(g_mime_content_disposition_encode(disposition.get(), nullptr)));
}

}  // namespace soup
