#include "fido/encode.hpp"

#include "core/mail/body.hpp"
#include "core/mail/fingerprint.hpp"
#include "core/text/iconv.hpp"
#include "fido/charset.hpp"
#include "fido/date.hpp"
#include "fido/gate.hpp"
#include "fido/kludge.hpp"
#include "fido/layout.hpp"

namespace fido {
namespace {

enum class MailKind : std::uint8_t { conference, netmail };

// Writes one message, a part at a time, in the order in which the parts are called for.
class Composer {
public:
    Composer(const core::Message& message, MailKind mail_kind, const Style& style, Encoded& into)
        : message_(message),
          mail_kind_(mail_kind),
          style_(style),
          out_(into.strings),
          is_native_(message.format == core::Format::fido),
          charset_(choose_charset()),
          original_(is_native_ && !style.charset ? original_charset(message) : std::nullopt) {
        into.attributes = is_native_ ? message.fido_attributes & attribute::travelling : 0;
        if (!is_native_ && mail_kind == MailKind::netmail) into.attributes |= attribute::is_private;
        out_.clear();
        append_date(out_, message.written.clock);
        out_ += '\0';
        field(message.to.name.empty() && !is_native_ ? "All" : std::string_view(message.to.name), name_size);
        field(message.from.name, name_size);
        field(message.subject, subject_size);
    }

    void area(std::string_view tag) { out_.append(area_prefix).append(tag) += '\r'; }

    void kludge(std::string_view key, std::string_view value) {
        out_ += kludge_mark;
        out_.append(key).append(value) += '\r';
    }

    void addressing(const NetmailEnds& ends) {
        NetmailEnds stated;
        if (is_native_ && apply_addressing(message_, stated.from, stated.to) && stated.from == ends.from &&
            stated.to == ends.to)
            return;
        is_readdressed_ = true;
        kludge("INTL ", ends.to.boss().str() + ' ' + ends.from.boss().str());
        if (ends.from.point != 0) kludge("FMPT ", std::to_string(ends.from.point));
        if (ends.to.point != 0) kludge("TOPT ", std::to_string(ends.to.point));
    }

    void kludges() {
        if (!is_native_) made_kludges();
        kept_kludges(false);
        if (!is_native_ || is_converted()) kludge("CHRS: ", core::charset_label(charset_));
    }

    void body() {
        if (!is_native_ && mail_kind_ == MailKind::conference)
            append_gated_echomail(out_, message_, charset_, style_.origin, style_.own);
        else if (!is_native_)
            append_gated_netmail(out_, message_, charset_);
        else if (const auto plain = is_converted() ? core::without_soft_returns(message_) : std::nullopt)
            converted(*plain);
        else
            converted(message_.body);
        kept_kludges(true);
    }

    void trail(const Trail& trail) {
        if (!trail.seen_by.empty() || !trail.path.empty()) end_line();
        append_net_nodes(out_, seen_by_prefix, trail.seen_by);
        append_net_nodes(out_, path_prefix, trail.path);
    }

    void via(std::optional<core::Instant> time) {
        if (!time) return;
        end_line();
        kludge(via_line(style_.own, *time).text, "");
    }

    void finish() { out_ += '\0'; }

private:
    [[nodiscard]] core::Charset choose_charset() const {
        const core::Charset wanted = style_.charset.value_or(message_.charset);
        if (is_native_ && wanted == message_.charset) return wanted;
        const bool has_origin = !is_native_ && mail_kind_ == MailKind::conference;
        if (!message_.is_ascii()) return wanted;
        if (is_native_) return message_.charset;
        if (!has_origin || core::is_ascii(style_.origin)) return core::Charset::ascii;
        return wanted == core::Charset::ascii ? style_.charset.value_or(core::Charset::utf8) : wanted;
    }

    [[nodiscard]] bool is_converted() const {
        return charset_ != message_.charset || (style_.charset && original_charset(message_));
    }

    [[nodiscard]] std::string in_original_charset(std::string_view utf8) const {
        // Addresses and IDs stay in ASCII, even in a set that lacks some of its signs.
        if (core::is_ascii(utf8)) return std::string(utf8);
        if (auto whole = core::iconv_convert(utf8, "UTF-8", original_.value())) return std::move(*whole);
        const std::size_t at = std::min(utf8.find('@'), utf8.size());
        const std::string_view name = core::is_ascii(utf8.substr(at)) ? utf8.substr(0, at) : utf8;
        return core::iconv_convert(name, "UTF-8", original_.value(), SIZE_MAX)
            .value_or(std::string(name))
            .append(utf8.substr(name.size()));
    }

    void converted(std::string_view text) {
        if (original_)
            out_ += in_original_charset(text);
        else if (is_converted())
            out_ += core::convert(text, message_.charset, charset_);
        else
            out_ += text;
    }

    void field(std::string_view text, std::size_t size) {
        if (original_) {
            constexpr std::size_t widest_character = 4;
            text = core::cut(text, widest_character * size, charset_);
            while (in_original_charset(text).size() >= size) text = core::cut(text, text.size() - 1, charset_);
            out_ += in_original_charset(text);
        } else if (is_native_ && !is_converted()) {
            out_ += core::cut(text, size - 1, charset_);
        } else {
            const std::string safe = core::convert(core::one_line(text), message_.charset, charset_);
            out_ += core::cut(safe, size - 1, charset_);
        }
        out_ += '\0';
    }

    void end_line() {
        const char last = out_[out_.find_last_not_of('\n')];
        if (last != '\r' && out_.back() != '\0') out_ += '\r';
    }

    [[nodiscard]] std::string gated_msgid() const {
        const core::Ids ids = message_.id.empty() ? core::made_id(core::fingerprint(message_)) : message_.id;
        if (mail_kind_ == MailKind::conference || !ids.fido.empty()) return ids.as_fido();
        return netmail_msgid(style_.own, ids.internet);
    }

    void made_kludges() {
        kludge("MSGID: ", core::one_line(gated_msgid()));
        if (!message_.parent.empty()) kludge("REPLY: ", core::one_line(message_.parent.as_fido()));
        if (message_.written.zone) {
            const std::string zone = core::format_zone(*message_.written.zone);
            kludge("TZUTC: ", std::string_view(zone).substr(zone.starts_with('+') ? 1 : 0));
        }
        kludge("TID: ", product_name);
    }

    [[nodiscard]] bool is_kept(Key key) const {
        // Fido kludges that came over QWK are the word of a QWK system, so none may steer the message.
        if (!is_native_) return key == Key::other;
        if (key == Key::chrs || key == Key::codepage) return !is_converted();
        if (key == Key::intl || key == Key::fmpt || key == Key::topt) return !is_readdressed_;
        return key != Key::area;
    }

    void kept_kludges(bool after_body) {
        for (const core::ControlLine& line : message_.controls) {
            if (line.format != core::Format::fido || line.after_body != after_body) continue;
            if (!is_kept(parse_kludge(line.text).key)) continue;
            end_line();
            out_ += kludge_mark;
            if (is_native_)
                converted(line.text);
            else
                converted(core::one_line(line.text));
            out_ += '\r';
        }
    }

    const core::Message& message_;
    MailKind mail_kind_;
    const Style& style_;
    std::string& out_;
    bool is_native_;
    core::Charset charset_;
    std::optional<std::string> original_;  // the set that the message came in and goes on in, if only iconv knows it
    bool is_readdressed_ = false;
};

}  // namespace

void encode_echomail(const core::Message& message, const core::AreaTag& area, const Trail& trail, bool is_rescan,
                     const Style& style, Encoded& into) {
    Composer composer(message, MailKind::conference, style, into);
    composer.area(area.str());
    composer.kludges();
    if (is_rescan) composer.kludge("RESCANNED ", style.own.str());
    composer.body();
    composer.trail(trail);
    composer.finish();
}

void encode_netmail(const core::Message& message, const NetmailEnds& ends, std::optional<core::Instant> via,
                    const Style& style, Encoded& into) {
    Composer composer(message, MailKind::netmail, style, into);
    // Group netmail in transit is known by this line, which must stay the first.
    const auto group = message.format == core::Format::fido ? find_kludge(message, Key::area) : std::nullopt;
    const bool is_first = group && parse_kludge(message.controls.front().text).key == Key::area;
    if (is_first) composer.kludge(area_prefix, *group);
    composer.addressing(ends);
    composer.kludges();
    if (group && !is_first) composer.kludge(area_prefix, *group);
    composer.body();
    composer.via(via);
    composer.finish();
}

void encode_group_post(const core::Message& message, const core::GroupId& group, const Style& style, Encoded& into) {
    Composer composer(message, MailKind::conference, style, into);
    composer.kludge(area_prefix, group.str());
    composer.kludges();
    composer.body();
    composer.finish();
}

void encode_group_netmail(const core::Message& message, const core::GroupId& group, const NetmailEnds& ends,
                          std::optional<core::Instant> via, const Style& style, Encoded& into) {
    Composer composer(message, MailKind::conference, style, into);
    composer.kludge(area_prefix, group.str());
    composer.addressing(ends);
    composer.kludges();
    composer.body();
    composer.via(via);
    composer.finish();
}

}  // namespace fido
