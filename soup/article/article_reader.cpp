#include "soup/article/article_reader.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "soup/article/address_book.hpp"
#include "soup/article/dates.hpp"
#include "soup/article/header.hpp"
#include "soup/article/message_ids.hpp"
#include "soup/article/mime_body.hpp"
#include "soup/article/original_body.hpp"

namespace soup {
namespace {

// All that a user may pass on. Naming what is dangerous instead would let through whatever was forgotten.
bool is_harmless_field(std::string_view name) {
    return core::iequals_any(name, {"Reply-To", "Followup-To", "Keywords", "Summary", "Organization", "Distribution",
                                    "Expires", "User-Agent", "X-Newsreader", "X-Mailer", "X-No-Archive", "Archive"});
}

// Made afresh for each copy, or meaningless beyond the system that wrote them.
bool is_spent_field(std::string_view name) {
    return core::istarts_with(name, "Content-") || core::istarts_with(name, "Resent-") ||
           core::iequals_any(name, {"From",          "To",          "Cc",          "Bcc",          "Subject",
                                    "Date",          "Message-ID",  "References",  "In-Reply-To",  "Newsgroups",
                                    "X-Comment-To",  "X-FTN-MSGID", "X-FTN-REPLY", "MIME-Version", "Lines",
                                    "Bytes",         "Xref",        "Status",      "Control",      "Also-Control",
                                    "DKIM-Signature"});
}

std::string format_mailboxes(const std::vector<Mailbox>& mailboxes) {
    std::string list;
    for (const Mailbox& mailbox : mailboxes) {
        if (is_plain_address(mailbox.address)) list.append(list.empty() ? "" : ", ").append(format_mailbox(mailbox));
    }
    return list;
}

// "Bob Smith@21:1/100" is no Internet address, but it is what a person types.
std::optional<Mailbox> typed_mailbox(std::string_view value) {
    const std::size_t bracket = value.rfind('<');
    const bool has_brackets = bracket != std::string_view::npos && value.ends_with('>');
    if (value.find(',') != std::string_view::npos) return std::nullopt;
    const std::string address =
        decode_text(has_brackets ? value.substr(bracket + 1, value.size() - bracket - 2) : value);
    const std::size_t at = address.find('@');
    const bool is_name =
        at == std::string::npos && !address.empty() && address.find_first_of(":;\"(") == std::string::npos;
    const core::Address place = at == std::string::npos ? core::Address() : core::parse_address(address.substr(at + 1));
    const bool is_routed =
        std::holds_alternative<core::FidoAddress>(place) || std::holds_alternative<core::QwkRoute>(place);
    if (!is_name && !is_routed) return std::nullopt;
    std::string plain = address;
    std::erase(plain, '"');
    return Mailbox{has_brackets ? decode_text(value.substr(0, bracket)) : "", std::move(plain)};
}

// What cannot be read is kept as it is, so that it can be shown or refused by name.
std::vector<Mailbox> mailboxes_in(std::string_view value) {
    if (auto typed = typed_mailbox(value)) return {std::move(*typed)};
    std::vector<Mailbox> mailboxes = parse_mailboxes(value);
    if (mailboxes.empty() && !value.empty() && !value.ends_with(';')) mailboxes.push_back({"", decode_text(value)});
    return mailboxes;
}

core::Party party_in(const Mailbox& mailbox) {
    const std::size_t at = mailbox.address.find('@');
    core::Party party{mailbox.name};
    if (party.name.empty() && !mailbox.address.starts_with("=@")) party.name = mailbox.address.substr(0, at);
    if (at != std::string::npos) party.address = core::EmailAddress{mailbox.address};
    return party;
}

class ArticleParser {
public:
    ArticleParser(std::string_view text, const ArticleContext& context) : context_(context), body_(text) {
        while (const auto field = take_field(body_)) {
            if (fields_.size() == context.limits.control_lines) {
                core::throw_limit(fmt::format("{}: the number of header lines", context.place), "control_lines",
                                  context.limits.control_lines);
            }
            fields_.push_back(*field);
        }
    }

    Article parse() {
        message().format = core::Format::internet;
        message().is_private = context_.kind == AreaKind::mail;
        read_text();
        read_parties();
        read_date();
        read_thread();
        std::string groups = text_of("Newsgroups");
        std::ranges::replace(groups, ',', ' ');
        for (const std::string_view group : core::words(groups)) add_once(article_.newsgroups, group);
        keep_other_fields();
        return std::move(article_);
    }

private:
    core::Message& message() { return article_.message; }

    [[nodiscard]] std::string raw(std::string_view name) const {
        const auto field =
            std::ranges::find_if(fields_, [&](const Field& each) { return core::iequals(each.name, name); });
        return field == fields_.end() ? std::string() : field->value();
    }

    // Old readers write 8-bit headers in the character set of the body.
    [[nodiscard]] std::string in_utf8(std::string value) const {
        if (core::is_utf8(value)) return value;
        if (body_charset_ != core::Charset::utf8) return core::to_utf8(value, body_charset_);
        return unlabelled_in_utf8(value, context_.assumed);
    }
    [[nodiscard]] std::string text_of(std::string_view name) const { return decode_text(in_utf8(raw(name))); }

    void check_count(std::size_t count) const {
        if (count < context_.limits.control_lines) return;
        core::throw_limit(fmt::format("{}: the number of recipients or newsgroups", context_.place), "control_lines",
                          context_.limits.control_lines);
    }

    void add_once(std::vector<std::string>& names, std::string_view name) const {
        check_count(names.size());
        if (std::ranges::none_of(names, [&](const std::string& old) { return core::iequals(old, name); }))
            names.emplace_back(name);
    }

    void keep(std::string_view name, std::string_view value) {
        if (!value.empty()) message().controls.push_back({core::Format::internet, fmt::format("{}: {}", name, value)});
    }

    void read_text() {
        const std::string type = core::one_line(guess_utf8(raw("Content-Type")));
        const std::string encoding = core::one_line(guess_utf8(raw("Content-Transfer-Encoding")));
        const MimeBody body{type, encoding, body_, context_.assumed};
        BodyText text = read_body(body, context_.place, context_.problems);
        message().body = std::move(text.text);
        message().charset = body_charset_ = text.charset;
        message().attachments = std::move(text.attachments);
        if (!text.is_whole) keep_original_body(message(), body.entity());
        message().subject = message().encode(text_of("Subject"));
    }

    void add_recipients(std::string_view name) {
        for (const Field& field : fields_) {
            if (!core::iequals(field.name, name)) continue;
            for (Mailbox& mailbox : mailboxes_in(in_utf8(field.value()))) {
                check_count(article_.recipients.size());
                const auto is_same = [&](const Mailbox& old) { return core::iequals(old.address, mailbox.address); };
                if (std::ranges::none_of(article_.recipients, is_same))
                    article_.recipients.push_back(std::move(mailbox));
            }
        }
    }

    void read_parties() {
        if (context_.source == Source::provider) {
            const std::vector<Mailbox> authors = mailboxes_in(in_utf8(raw("From")));
            if (!authors.empty()) article_.set_author(party_in(authors[0]));
        }
        if (context_.kind == AreaKind::news) {
            const std::string name = text_of("X-Comment-To");
            article_.set_addressee({name.empty() ? "All" : name});
            return;
        }
        add_recipients("To");
        add_recipients("Cc");
        if (article_.recipients.size() > 1) keep("Cc", format_mailboxes(article_.recipients));
        add_recipients("Bcc");
        if (!article_.recipients.empty()) article_.set_addressee(party_in(article_.recipients[0]));
    }

    void read_date() {
        const std::string text = raw("Date");
        if (text.empty()) return;
        if (const auto date = parse_date(text)) {
            message().written = *date;
            article_.has_date = true;
        } else {
            context_.problems.warn(fmt::format("{}: cannot read the date \"{}\"; the message is kept", context_.place,
                                               guess_utf8(text.substr(0, 60))));
        }
    }

    void read_thread() {
        const std::string own = core::one_line(raw("Message-ID"));
        if (const auto ids = ids_in(own); !ids.empty()) message().id = parse_id(ids.front());

        const std::string references = core::one_line(raw("References"));
        const std::string reply_to = core::one_line(raw("In-Reply-To"));
        std::vector<std::string_view> ancestors = ids_in(references);
        if (ancestors.empty()) ancestors = ids_in(reply_to);
        if (!ancestors.empty()) message().parent = parse_id(ancestors.back());
        if (!ancestors.empty()) ancestors.pop_back();
        std::erase_if(ancestors, [](std::string_view id) { return !is_valid_id(id); });
        keep("References", fmt::format("{}", fmt::join(ancestors, " ")));

        // A message that has both kinds of ID carries the Fido one beside the other.
        if (message().id.fido.empty()) message().id.fido = text_of("X-FTN-MSGID");
        if (message().parent.fido.empty()) message().parent.fido = text_of("X-FTN-REPLY");
    }

    // Control lines are ASCII, so that they are valid as they stand in any character set.
    void keep_other_fields() {
        constexpr std::size_t longest_name = 70;
        for (const Field& field : fields_) {
            if (context_.source == Source::user ? !is_harmless_field(field.name) : is_spent_field(field.name)) continue;
            if (field.name.size() > longest_name) continue;
            const std::string value = core::one_line(in_utf8(field.value()));
            if (core::iequals_any(field.name, {"Reply-To", "Sender"})) {
                keep(field.name, format_mailboxes(parse_mailboxes(value)));
            } else {
                keep(field.name, encode_text(decode_text(value)));
            }
        }
    }

    const ArticleContext& context_;
    std::string_view body_;
    std::vector<Field> fields_;
    core::Charset body_charset_ = core::Charset::utf8;
    Article article_;
};

}  // namespace

void Article::set_author(core::Party party) {
    party.name = message.encode(party.name);
    message.from = std::move(party);
}

void Article::set_addressee(core::Party party) {
    party.name = message.encode(party.name);
    message.to = std::move(party);
}

Article read_article(std::string_view text, const ArticleContext& context) {
    return ArticleParser(text, context).parse();
}

}  // namespace soup
