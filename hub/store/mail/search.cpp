#include "hub/store/mail/search.hpp"

#include "core/mail/body.hpp"
#include "core/text/letters.hpp"
#include "hub/store/store.hpp"

namespace hub {
namespace {

std::u32string folded(std::string_view utf8) {
    return core::fold_case(core::code_points(utf8, core::Charset::utf8));
}

// In any letter case.
bool contains(std::string_view text, std::string_view part) {
    if (core::is_ascii(part)) return part.empty() || core::lower(text).find(core::lower(part)) != std::string::npos;
    return folded(text).find(folded(part)) != std::u32string::npos;
}

bool matches(const Search& wanted, const Heading& heading, const core::Message& message) {
    if (!contains(heading.from, wanted.author) || !contains(heading.subject, wanted.subject)) return false;
    const bool is_in_heading = contains(heading.from, wanted.anywhere) || contains(heading.to, wanted.anywhere) ||
                               contains(heading.subject, wanted.anywhere);
    if (wanted.text.empty() && is_in_heading) return true;
    const std::string text = core::plain_text(message);
    return contains(text, wanted.text) && (is_in_heading || contains(text, wanted.anywhere));
}

Rows newest_first(Database& database, const Search& wanted) {
    const MessageKey before = wanted.before.value_or(MessageKey{INT64_MAX});
    if (!wanted.area) return database.query("SELECT key FROM messages WHERE key < ? ORDER BY key DESC", before);
    return database.query(
        "SELECT key FROM messages INDEXED BY messages_by_number WHERE area = ? AND key < ? ORDER BY number DESC",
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
    Page page;
    StoredMessage stored;
    std::optional<MessageKey> last_read;
    std::uint64_t count = 0;
    for (Rows rows = newest_first(database_, wanted); rows.next(); ++count) {
        const auto key = rows.get<MessageKey>(0);
        messages.load(key, stored);
        Heading heading = Heading::of(stored.message);
        const bool is_match = matches(wanted, heading, stored.message);
        if (count >= wanted.max_scanned || (is_match && page.messages.size() >= wanted.limit)) {
            page.next = last_read;
            break;
        }
        last_read = key;
        if (is_match) page.messages.push_back({static_cast<const MessageInfo&>(stored), std::move(heading)});
    }
    return page;
}

}  // namespace hub
