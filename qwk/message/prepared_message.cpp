#include "qwk/message/prepared_message.hpp"

#include "core/error.hpp"
#include "qwk/message/kludges.hpp"
#include "qwk/message/netmail_copy.hpp"
#include "qwk/message/voting_dat.hpp"

namespace qwk {
namespace {

constexpr std::size_t longest_qwke_value = 128;
constexpr std::size_t max_blocks_in_message = 999'999;

enum class MailKind : std::uint8_t { post, last_hop, routed };

class MessageEncoder {
public:
    MessageEncoder(const core::Message& message, const Style& style, MailKind mail_kind)
        : message_(message), style_(style), mail_kind_(mail_kind) {
        is_ascii_ = message.is_ascii();
        choose_charset();
        // Without HEADERS.DAT only the name can say where to send an answer.
        const bool names_address = mail_kind != MailKind::post && (!style.headers || !style.is_network);
        fields_.from = field(names_address ? sender_with_address() : message.from.name);
        fields_.to = field(message.to.name);
        fields_.subject = field(message.subject);
    }

    PreparedMessage vote() {
        PreparedMessage prepared{.header = header(), .section = write_vote(message_, fields_)};
        prepared.header.status = vote_status;
        prepared.header.blocks.set("1", ' ');
        return prepared;
    }

    PreparedMessage post() {
        PreparedMessage prepared{.header = header()};
        text_.reserve(message_.body.size() + 3 * record_size);
        if (mail_kind_ == MailKind::routed)
            add_routing_lines();
        else
            add_kludges();
        const bool has_tag = add_body();
        if (has_tag && style_.is_network) prepared.header.tag = tag_mark;
        for (const core::Attachment& attachment : message_.attachments)
            if (!style_.is_network) add_line("*Enclosed file: ", field(attachment.name));

        pad_to_records(text_);
        // The receiver would take a quoted header for a sign of a wrong block count, so its date is spoiled.
        for (std::size_t at = 0; at < text_.size(); at += record_size) {
            if (find_header_record(std::string_view(text_).substr(at, record_size)))
                text_[at + offsetof(Header, date)] = '?';
        }
        const std::size_t blocks = 1 + text_.size() / record_size;
        if (blocks > max_blocks_in_message) throw core::Error("a message is too long for a QWK packet");
        prepared.header.blocks.set(fmt::format_int(blocks).c_str(), ' ');
        prepared.text = std::move(text_);
        if (style_.headers) prepared.section = write_headers(message_, fields_, is_ascii_);
        if (style_.headers && mail_kind_ == MailKind::routed)
            write_netmail_copy(prepared.section, message_, fields_.charset);
        return prepared;
    }

private:
    void choose_charset() {
        const bool is_qwk = message_.format == core::Format::qwk;
        const bool is_utf8 = message_.charset == core::Charset::utf8;
        fields_.charset = style_.charset;
        line_end_ = style_.line_end;
        if (is_qwk && is_utf8 && message_.line_end == pi && style_.charset == core::Charset::cp437 && line_end_ == pi) {
            // It came unmarked, so it was only a guess that it is UTF-8. The next system can guess for itself.
            fields_.charset = core::Charset::utf8;
            return;
        }
        if (!style_.utf8 || mail_kind_ == MailKind::routed) return;
        const bool would_lose_letter =
            message_.line_end != line_end_ && line_end_ == pi && message_.body.find(pi) != std::string::npos;
        const bool needs_utf8 = !is_ascii_ && (message_.charset != style_.charset || would_lose_letter);
        if (!needs_utf8 && !(is_qwk && is_utf8)) return;
        fields_.charset = core::Charset::utf8;
        fields_.is_flagged_utf8 = true;
        line_end_ = '\n';
    }

    [[nodiscard]] std::string sender_with_address() const {
        std::string address = sender_address(message_);
        if (std::holds_alternative<core::EmailAddress>(message_.from.address)) return address;
        return address.empty() ? message_.from.name : message_.from.name + '@' + address;
    }

    [[nodiscard]] std::string field(std::string_view bytes) const {
        const std::string line = core::one_line(core::trim(bytes));
        return core::is_ascii(line) ? line : core::convert(line, message_.charset, fields_.charset);
    }

    [[nodiscard]] Header header() const {
        const auto name = [this](std::string_view full) {
            const std::string_view cut = core::cut(full, field_size, fields_.charset);
            return style_.upper_case_names ? core::upper(cut) : std::string(cut);
        };
        Header header;
        header.status = message_.is_private || mail_kind_ != MailKind::post ? style_.private_mark : public_status;
        header.set_clock(message_.written.clock);
        header.to.set(name(mail_kind_ == MailKind::routed ? routed_netmail_name : fields_.to), ' ');
        header.from.set(name(fields_.from), ' ');
        header.subject.set(core::cut(fields_.subject, field_size, fields_.charset), ' ');
        header.password.set("", ' ');
        return header;
    }

    void add_line(std::string_view key, std::string_view value) {
        text_.append(key);
        for (const char c : value) text_ += c == line_end_ ? '*' : c;
        text_ += line_end_;
    }

    bool add_qwke_line(std::string_view key, std::string_view value) {
        if (value.size() <= field_size) return false;
        add_line(key, core::cut(value, longest_qwke_value, fields_.charset));
        return true;
    }

    void add_zone_line() {
        const ZoneCode zone = zone_code(message_);
        if (zone != ZoneCode::unknown) add_line("@TZ: ", to_string(zone));
    }

    void add_kludges() {
        // A netmail's sender matters too much to be cut, even where the line will be shown as text.
        if (style_.qwke || (mail_kind_ != MailKind::post && !style_.headers)) {
            add_qwke_line("From: ", fields_.from);
            add_qwke_line("To: ", fields_.to);
            add_qwke_line("Subject: ", fields_.subject);
        }
        const std::size_t qwke_size = text_.size();
        if (style_.at_lines) {
            if (!message_.route.hops.empty()) add_line("@VIA: ", message_.route.str());
            if (mail_kind_ == MailKind::post || !style_.headers) {
                if (!message_.id.empty()) add_line("@MSGID: ", one_word(message_.id.as_internet()));
                if (!message_.parent.empty()) add_line("@REPLY: ", one_word(message_.parent.as_internet()));
            }
            add_zone_line();
            if (const auto reply_to = message_.control(core::Format::qwk, reply_to_control))
                add_line("@REPLYTO: ", field(*reply_to));
        }
        if (qwke_size > 0 && text_.size() == qwke_size) text_ += line_end_;
    }

    // The only form that Synchronet forwards whole. It eats a byte after the first two lines, hence the blank one.
    void add_routing_lines() {
        add_line("", core::Party{fields_.to, message_.to.address}.str());
        if (!style_.headers) add_qwke_line("From: ", fields_.from);
        add_qwke_line("Subject: ", fields_.subject);
        text_ += line_end_;
        // It shows @TZ as text in mail that it gates, and takes the last four characters of @VIA for text too.
        if (style_.at_lines && !message_.route.hops.empty()) add_line("@VIA: ", message_.route.str() + "    ");
    }

    [[nodiscard]] bool goes_as_it_came() const {
        const std::string& body = message_.body;
        if (message_.format != core::Format::qwk || message_.line_end != line_end_) return false;
        if (message_.charset != fields_.charset && !is_ascii_) return false;
        if (style_.colour != core::Colour::keep && body.find('\x01') != std::string::npos) return false;
        // Synchronet takes all up to a CR for part of the last kludge.
        return !style_.at_lines || line_end_ == '\r' || body.find('\r') == std::string::npos;
    }

    // Returns whether the text has a tag line.
    bool add_body() {
        std::string converted;
        const bool is_as_it_came = goes_as_it_came();
        if (!is_as_it_came) {
            converted = core::plain_text(message_, fields_.charset, style_.colour);
            if (line_end_ != '\n')
                for (char& c : converted) c = c == '\n' ? line_end_ : c == line_end_ ? '*' : c;
        }
        const std::string_view body = is_as_it_came ? message_.body : converted;
        append_guarded(text_, body, line_end_, style_);
        if (!text_.empty() && text_.back() != line_end_) text_ += line_end_;

        if (message_.has_tag_line) return true;
        if (!style_.is_network || mail_kind_ != MailKind::post) return false;
        const core::Tail tail = core::find_tail(body, line_end_, fields_.charset);
        if (!message_.route.hops.empty() || style_.tag_line.empty()) return tail.has_tag;
        if (!tail.has_tear) add_line("---", "");
        // The square would make plain text into CP437.
        const std::string_view mark = is_ascii_ ? "*" : "\u25A0";
        const std::string line = fmt::format(" {0} qwkhub {0} {1}", mark, core::one_line(style_.tag_line));
        add_line("", core::convert(line, core::Charset::utf8, fields_.charset));
        return true;
    }

    const core::Message& message_;
    const Style& style_;
    MailKind mail_kind_;
    bool is_ascii_ = false;
    Fields fields_;
    char line_end_ = pi;
    std::string text_;
};

}  // namespace

PreparedMessage prepare(const core::Message& message, const Style& style) {
    MessageEncoder speller(message, style, MailKind::post);
    return message.kind == core::Kind::message ? speller.post() : speller.vote();
}

PreparedMessage prepare_netmail(const core::Message& message, const Style& style, const core::QwkId& receiver) {
    const bool is_routed = !std::holds_alternative<std::monostate>(message.to.address);
    PreparedMessage prepared = MessageEncoder(message, style, is_routed ? MailKind::routed : MailKind::last_hop).post();
    if (style.headers && !receiver.empty()) {
        const auto* onward = std::get_if<core::QwkRoute>(&message.to.address);
        append_key(prepared.section, "ToNetAddr", onward ? receiver.str() + '/' + onward->str() : receiver.str(),
                   core::Charset::ascii);
    }
    return prepared;
}

}  // namespace qwk
