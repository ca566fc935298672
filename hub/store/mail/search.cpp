#include "hub/store/mail/search.hpp"

#include "core/mail/body.hpp"
#include "core/text/letters.hpp"
#include "hub/store/mail/message_record.hpp"
#include "hub/store/store.hpp"

namespace hub {
namespace {

// Finds one text in others, in any letter case.
class Needle {
public:
    explicit Needle(std::string_view utf8)
        : ascii_(core::is_ascii(utf8) ? core::lower(utf8) : ""), wide_(folded(utf8)) {}

    [[nodiscard]] bool empty() const { return wide_.empty(); }

    [[nodiscard]] bool is_in(std::string_view utf8) const {
        if (empty()) return true;
        if (!ascii_.empty()) return core::lower(utf8).find(ascii_) != std::string::npos;
        return folded(utf8).find(wide_) != std::u32string::npos;
    }

private:
    static std::u32string folded(std::string_view utf8) {
        return core::fold_case(core::code_points(utf8, core::Charset::utf8));
    }

    std::string ascii_;
    std::u32string wide_;
};

class Matcher {
public:
    explicit Matcher(const Search& wanted)
        : author_(wanted.author), subject_(wanted.subject), text_(wanted.text), anywhere_(wanted.anywhere) {}

    [[nodiscard]] bool matches(const Heading& heading, const core::Message& message) const {
        if (!author_.is_in(heading.from) || !subject_.is_in(heading.subject)) return false;
        const bool is_in_heading =
            anywhere_.is_in(heading.from) || anywhere_.is_in(heading.to) || anywhere_.is_in(heading.subject);
        if (text_.empty() && is_in_heading) return true;
        const std::string text = core::plain_text(message);
        return text_.is_in(text) && (is_in_heading || anywhere_.is_in(text));
    }

private:
    Needle author_, subject_, text_, anywhere_;
};

Rows newest_first(Database& database, const Search& wanted) {
    const MessageKey before = wanted.before.value_or(MessageKey{INT64_MAX});
    if (!wanted.area) {
        return database.query(
            "SELECT key, area, number, link, packet, arrived, record FROM messages WHERE key < ? ORDER BY key DESC",
            before);
    }
    return database.query(
        "SELECT key, area, number, link, packet, arrived, record FROM messages INDEXED BY messages_by_number "
        "WHERE area = ? AND key < ? ORDER BY number DESC",
        *wanted.area, before);
}

}  // namespace

Heading Heading::of(const core::Message& message) {
    return {message.in_utf8(message.from).str(),
            message.in_utf8(message.to).str(),
            message.utf8(message.subject),
            message.utf8(message.id.either()),
            message.written,
            message.kind,
            message.is_private};
}

Page Store::search(const Search& wanted) {
    const Matcher matcher(wanted);
    Page page;
    Envelope envelope;
    core::Message message;
    std::optional<MessageKey> last_read;
    std::uint64_t count = 0;
    for (Rows rows = newest_first(database_, wanted); rows.next(); ++count) {
        const auto key = rows.get<MessageKey>(0);
        if (!decode_record(rows.view(6), envelope, message))
            database_.fail_damaged(fmt::format("message {} cannot be read", raw(key)));
        Heading heading = Heading::of(message);
        const bool is_match = matcher.matches(heading, message);
        if (count >= wanted.effort || (is_match && page.messages.size() >= wanted.limit)) {
            page.next = last_read;
            break;
        }
        last_read = key;
        if (!is_match) continue;
        page.messages.push_back({{key, rows.get<AreaKey>(1), rows.get<MessageNumber>(2), rows.get<LinkKey>(3),
                                  rows.get<PacketKey>(4), rows.get<core::Instant>(5)},
                                 std::move(heading)});
    }
    return page;
}

}  // namespace hub
