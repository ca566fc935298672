#include "soup/article/mime_body.hpp"

#include <algorithm>
#include <array>
#include <cerrno>

#include "core/text/iconv.hpp"
#include "soup/article/gmime.hpp"
#include "soup/article/header.hpp"
#include "soup/article/html.hpp"
#include "soup/article/mime.hpp"

namespace soup {
namespace {

using core::Charset;

// Counts what could nest or pile up instead of following the structure, so that no reading of it can differ from
// GMime's in a way that matters.
bool is_safe_for_gmime(std::string_view entity) {
    constexpr int max_containers = 100;
    constexpr int max_address_fields = 1000;
    constexpr int max_fields_and_boundaries = 50'000;
    int containers = 0;
    int address_fields = 0;
    int items = 0;
    while (!entity.empty()) {
        if (!starts_with_field(entity)) {
            items += core::take_until(entity, '\n').starts_with("--") ? 1 : 0;
            continue;
        }
        const Field field = *take_field(entity);
        ++items;
        if (field.folded.size() > longest_decoded_field) return false;
        if (core::iequals(field.name, "Content-Type")) {
            const std::string type = core::lower(field.folded);
            containers +=
                type.find("multipart") != std::string::npos || type.find("message") != std::string::npos ? 1 : 0;
        } else if (core::iequals_any(field.name, {"From", "Sender", "Reply-To", "To", "Cc", "Bcc"})) {
            if (std::ranges::count(field.folded, ':') > max_address_colons) return false;
            ++address_fields;
        }
    }
    return containers <= max_containers && address_fields <= max_address_fields && items <= max_fields_and_boundaries;
}

bool is_base64_letter(char c) {
    return core::is_letter(c) || core::is_digit(c) || c == '+' || c == '/';
}

bool is_sound_base64(std::string_view text) {
    const std::size_t end = text.find_last_not_of("= \t\r\n") + 1;
    auto letters = static_cast<std::size_t>(std::ranges::count(text.substr(end), '='));
    for (text = text.substr(0, end); !text.empty();) {
        const std::string_view line = core::trim(core::take_until(text, '\n'));
        if (!std::ranges::all_of(line, is_base64_letter)) return false;
        letters += line.size();
    }
    return letters % 4 == 0;
}

// Line by line, so that a lost or wrong letter spoils one line and not all that follow.
std::string salvage_base64(std::string_view text) {
    std::string decoded;
    while (!text.empty()) {
        const std::string_view line = core::trim(core::take_until(text, '\n'));
        if (line.find(' ') == std::string_view::npos) decoded += decode_base64(line);
    }
    return decoded;
}

std::string with_lf_line_ends(std::string text) {
    if (text.find('\r') == std::string::npos) return text;
    std::string plain;
    plain.reserve(text.size());
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text.compare(i, 2, "\r\n") != 0) plain += text[i];
    }
    return plain;
}

// A reader that knows only Latin-1 quotes UTF-8 as it is, beside its own lines.
std::string mend_quoted_utf8(std::string_view bytes) {
    std::string text;
    bool has_utf8 = false;
    for (std::string_view rest = bytes; !rest.empty();) {
        const std::string_view line = rest.substr(0, std::min(rest.find('\n'), rest.size() - 1) + 1);
        rest.remove_prefix(line.size());
        has_utf8 = has_utf8 || (!core::is_ascii(line) && core::is_utf8(line));
        text += core::is_utf8(line) ? std::string(line) : core::to_utf8(line, Charset::cp1252);
    }
    return has_utf8 ? text : std::string();
}

BodyText unlabelled_text(std::string bytes, std::optional<Charset> assumed) {
    if (core::is_utf8(bytes)) return {with_lf_line_ends(std::move(bytes))};
    const bool is_western =
        !assumed || assumed == Charset::utf8 || assumed == Charset::ascii || assumed == Charset::latin1;
    return is_western ? BodyText{with_lf_line_ends(guess_utf8(bytes))}
                      : BodyText{with_lf_line_ends(std::move(bytes)), *assumed};
}

BodyText text_in(Charset charset, std::string bytes) {
    if (charset == Charset::latin1 || charset == Charset::cp1252) {
        if (core::is_ascii(bytes)) return {with_lf_line_ends(std::move(bytes))};
        if (std::string mended = mend_quoted_utf8(bytes); !mended.empty())
            return {with_lf_line_ends(std::move(mended))};
    }
    // Windows programs label their quotes and dashes as Latin-1, where those bytes are control codes.
    const bool has_windows_bytes = charset == Charset::latin1 && std::ranges::any_of(bytes, [](char c) {
                                       return (static_cast<unsigned char>(c) & 0xE0U) == 0x80U;
                                   });
    return {with_lf_line_ends(std::move(bytes)), has_windows_bytes ? Charset::cp1252 : charset};
}

// The label is believed unless the bytes speak against it. Null if it is needed and cannot be used.
std::optional<BodyText> labelled_text(const std::string& bytes, const std::string& label,
                                      std::optional<Charset> assumed) {
    const auto known = core::parse_charset(label);
    if (known && known != Charset::ascii && known != Charset::utf8) return text_in(*known, bytes);
    const bool is_seven_bit_code =
        core::matches_glob("*2022*", label) || core::iequals_any(label, {"utf-7", "hz-gb-2312"});
    const bool needs_iconv = is_seven_bit_code || !core::is_utf8(bytes) || bytes.find('\0') != std::string::npos;
    if (known || label.empty() || !needs_iconv)
        return unlabelled_text(bytes, known == Charset::utf8 ? std::nullopt : assumed);
    auto name = core::iconv_name(label);
    if (!name) name = core::iconv_name(g_mime_charset_iconv_name(label.substr(0, 40).c_str()));
    // With more faults than this, the label must be wrong.
    const auto text = name ? core::iconv_convert(bytes, *name, "UTF-8", 1 + bytes.size() / 50) : std::nullopt;
    return text ? std::optional(BodyText{with_lf_line_ends(guess_utf8(*text))}) : std::nullopt;
}

std::string transfer_decoded(GMimeContentEncoding encoding, std::string_view bytes) {
    if (encoding == GMIME_CONTENT_ENCODING_BASE64) return decode_base64(bytes);
    if (encoding != GMIME_CONTENT_ENCODING_QUOTEDPRINTABLE) return std::string(bytes);
    GMimeEncoding state;
    g_mime_encoding_init_decode(&state, encoding);
    return recode(state, bytes);
}

std::string stored_bytes(GMimePart* part) {
    GMimeDataWrapper* content = g_mime_part_get_content(part);
    GMimeStream* stream = content == nullptr ? nullptr : g_mime_data_wrapper_get_stream(content);
    if (stream == nullptr || g_mime_stream_reset(stream) != 0) return {};
    std::string bytes(static_cast<std::size_t>(std::max<gint64>(g_mime_stream_length(stream), 0)), '\0');
    if (bytes.empty()) return bytes;
    bytes.resize(
        static_cast<std::size_t>(std::max<ssize_t>(g_mime_stream_read(stream, bytes.data(), bytes.size()), 0)));
    return bytes;
}

bool has_type(GMimeObject* object, const char* type, const char* subtype) {
    return g_mime_content_type_is_type(g_mime_object_get_content_type(object), type, subtype) != 0;
}

// What mail programs put before the first part for those who have no MIME.
bool is_stock_preamble(std::string_view text) {
    text = core::trim(text);
    if (text.ends_with('.')) text.remove_suffix(1);
    return core::iequals_any(
        text, {"This is a multi-part message in MIME format", "This is a multipart message in MIME format",
               "This is a MIME-encapsulated message", "This is a message in MIME format",
               "This is an OpenPGP/MIME signed message (RFC 4880 and 3156)"});
}

class BodyReader {
public:
    BodyReader(std::optional<Charset> assumed, std::string_view place, core::Problems& problems)
        : assumed_(assumed), place_(place), problems_(problems) {}

    BodyText read_text(GMimeContentEncoding encoding, std::string_view bytes, const std::string& label) {
        if (encoding != GMIME_CONTENT_ENCODING_BASE64 || is_sound_base64(bytes)) {
            return text_of(transfer_decoded(encoding, bytes), label);
        }
        warn("its base64 is damaged; the text arrives both decoded and as it came");
        const std::string text = in_utf8(text_of(salvage_base64(bytes), label));
        return {core::printable(text, "\n\t") + "\n[Damaged base64, as it came:]\n" +
                in_utf8(text_of(std::string(bytes), ""))};
    }

    BodyText read_parts(const MimeBody& body) {
        const std::string entity = body.entity();
        if (!is_safe_for_gmime(entity)) return undecoded(body, "its MIME parts are too many or too deeply nested");

        bool drops_lines = false;
        const std::unique_ptr<GMimeParserOptions, decltype(&g_mime_parser_options_free)> options(
            g_mime_parser_options_new(), g_mime_parser_options_free);
        g_mime_parser_options_set_warning_callback(options.get(), note_dropped_lines, &drops_lines);
        const Owned<GMimeStream> stream(g_mime_stream_mem_new_with_buffer(entity.data(), entity.size()));
        const Owned<GMimeParser> parser(g_mime_parser_new_with_stream(stream.get()));
        const Owned<GMimeObject> top(g_mime_parser_construct_part(parser.get(), options.get()));
        if (!top || drops_lines) return undecoded(body, "a MIME part has text where its header should be");

        takes_files_ =
            borrowed_text(g_mime_object_get_content_type_parameter(top.get(), "boundary")) == attachments_boundary;
        add(top.get());
        result_.is_whole = takes_files_ || (GMIME_IS_MULTIPART(top.get()) && parts_ == 0);
        return std::move(result_);
    }

private:
    static void note_dropped_lines(gint64 /*offset*/, GMimeParserWarning warning, const gchar* /*item*/,
                                   gpointer flag) {
        if (warning == GMIME_CRIT_INVALID_HEADER_NAME) *static_cast<bool*>(flag) = true;
    }

    static std::string in_utf8(const BodyText& text) { return core::to_utf8(text.text, text.charset); }

    void warn(std::string_view what) { problems_.warn(fmt::format("{}: {}", place_, what)); }

    BodyText text_of(const std::string& bytes, const std::string& label) {
        if (auto text = labelled_text(bytes, label, assumed_)) return std::move(*text);
        warn(fmt::format("the character set \"{}\" is unknown, or the text is not in it",
                         core::printable(label.substr(0, 40))));
        return unlabelled_text(bytes, assumed_);
    }

    BodyText undecoded(const MimeBody& body, std::string_view why) {
        warn(fmt::format("{}; the text arrives undecoded", why));
        return text_of(std::string(body.bytes), "");
    }

    void append(std::string_view utf8) {
        if (core::trim(utf8).empty()) return;
        if (!result_.text.empty()) result_.text += '\n';
        result_.text += utf8;
        if (!utf8.ends_with('\n')) result_.text += '\n';
    }

    void add(GMimeObject* object) {
        if (GMIME_IS_MULTIPART(object)) {
            add_multipart(GMIME_MULTIPART(object));
        } else if (GMIME_IS_MESSAGE_PART(object)) {
            add_enclosed(g_mime_message_part_get_message(GMIME_MESSAGE_PART(object)));
        } else if (GMIME_IS_PART(object)) {
            add_leaf(GMIME_PART(object));
        }
    }

    void add_multipart(GMimeMultipart* multipart) {
        const std::string preamble = in_utf8(text_of(borrowed_text(g_mime_multipart_get_prologue(multipart)), ""));
        if (!is_stock_preamble(preamble)) append(preamble);
        const bool has_alternatives = has_type(GMIME_OBJECT(multipart), "multipart", "alternative");
        const std::size_t size_before = result_.text.size();
        bool has_plain_text = false;
        for (int i = 0; i < g_mime_multipart_get_count(multipart); ++i, ++parts_) {
            GMimeObject* part = g_mime_multipart_get_part(multipart, i);
            // The plainest form comes first; richer ones say the same.
            if (has_plain_text && has_type(part, "text", "html")) continue;
            add(part);
            has_plain_text |= has_alternatives && has_type(part, "text", "plain") && result_.text.size() > size_before;
        }
        append(in_utf8(text_of(borrowed_text(g_mime_multipart_get_epilogue(multipart)), "")));
    }

    void add_enclosed(GMimeMessage* message) {
        if (message == nullptr) return;
        std::string heading = "[Enclosed message]\n";
        for (const char* name : {"From", "Date", "Subject"}) {
            const std::string value = borrowed_text(g_mime_object_get_header(GMIME_OBJECT(message), name));
            if (!value.empty()) heading += fmt::format("{}: {}\n", name, core::one_line(guess_utf8(value)));
        }
        append(heading);
        if (GMimeObject* body = g_mime_message_get_mime_part(message)) add(body);
    }

    void add_leaf(GMimePart* part) {
        GMimeObject* object = GMIME_OBJECT(part);
        const GMimeContentEncoding encoding = g_mime_part_get_content_encoding(part);
        const std::string bytes = stored_bytes(part);
        const std::string name = core::one_line(guess_utf8(borrowed_text(g_mime_part_get_filename(part))));
        if (takes_files_ && g_mime_part_is_attachment(part) != 0) {
            result_.attachments.push_back({name, transfer_decoded(encoding, bytes)});
        } else if (has_type(object, "text", "*") || has_type(object, "message", "*")) {
            const std::string label = borrowed_text(g_mime_object_get_content_type_parameter(object, "charset"));
            const std::string text = in_utf8(read_text(encoding, bytes, label));
            if (!name.empty()) append(fmt::format("[Attachment: {}]", name));
            append(has_type(object, "text", "html") ? html_to_text(text) : text);
        } else if (const std::string content = transfer_decoded(encoding, bytes);
                   name.empty() && is_readable(content)) {
            append(with_lf_line_ends(content));
        } else {
            const std::string type =
                owned_text(g_mime_content_type_get_mime_type(g_mime_object_get_content_type(object)));
            append(fmt::format("[Attachment not included: {}{}{}, {} bytes]", name, name.empty() ? "" : ", ",
                               guess_utf8(type), content.size()));
        }
    }

    // A misspelt Content-Type makes GMime call a text application/octet-stream.
    static bool is_readable(std::string_view content) {
        return core::is_utf8(content) && content.find(' ') != std::string_view::npos &&
               core::printable(content, "\r\n\t") == content;
    }

    std::optional<Charset> assumed_;
    std::string_view place_;
    core::Problems& problems_;
    BodyText result_;
    bool takes_files_ = false;
    int parts_ = 0;
};

}  // namespace

std::string unlabelled_in_utf8(std::string bytes, std::optional<Charset> assumed) {
    const BodyText text = unlabelled_text(std::move(bytes), assumed);
    return core::to_utf8(text.text, text.charset);
}

std::string MimeBody::entity() const {
    std::string text;
    if (!type.empty()) append_field(text, "Content-Type", type);
    if (!encoding.empty()) append_field(text, "Content-Transfer-Encoding", encoding);
    return text.append("\n").append(bytes);
}

BodyText read_body(const MimeBody& body, std::string_view place, core::Problems& problems) {
    start_gmime();
    BodyReader reader(body.assumed, place, problems);
    const GMimeContentEncoding encoding = g_mime_content_encoding_from_string(std::string(body.encoding).c_str());
    // RFC 2045 has a type that cannot be read stand for plain text.
    if (body.type.size() > longest_decoded_field || body.type.find('/') == std::string_view::npos) {
        BodyText text = reader.read_text(encoding, body.bytes, "");
        text.is_whole = encoding != GMIME_CONTENT_ENCODING_BINARY;
        return text;
    }
    const Owned<GMimeContentType> type(g_mime_content_type_parse(nullptr, std::string(body.type).c_str()));
    if (g_mime_content_type_is_type(type.get(), "text", "plain") == 0) return reader.read_parts(body);
    const auto parameter = [&](const char* name) {
        return borrowed_text(g_mime_content_type_get_parameter(type.get(), name));
    };
    BodyText text = reader.read_text(encoding, body.bytes, parameter("charset"));
    text.is_whole = !core::iequals(parameter("format"), "flowed") && encoding != GMIME_CONTENT_ENCODING_BINARY;
    return text;
}

}  // namespace soup
