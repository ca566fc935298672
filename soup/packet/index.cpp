#include "soup/packet/index.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/text/ascii.hpp"
#include "soup/article/header.hpp"
#include "soup/article/mime.hpp"

namespace soup {
namespace {

std::string single_spaced(std::string_view text) {
    return fmt::format("{}", fmt::join(core::words(core::one_line(text)), " "));
}

std::string author_name(std::string_view from) {
    const std::vector<Mailbox> authors = parse_mailboxes(from);
    if (authors.empty()) return std::string(from);
    return authors[0].name.empty() ? authors[0].address : encode_text(authors[0].name);
}

}  // namespace

Overview Overview::of(std::string_view article, IndexType type) {
    Overview overview;
    while (const auto field = take_field(article)) {
        const auto keep = [&](std::string_view name, std::string& into) {
            if (into.empty() && core::iequals(field->name, name)) into = single_spaced(field->folded);
        };
        keep("Subject", overview.subject);
        keep("From", overview.author);
        keep("Date", overview.date);
        if (type == IndexType::short_overview) continue;
        keep("Message-ID", overview.id);
        keep("References", overview.references);
    }
    if (type == IndexType::short_overview) overview.author = single_spaced(author_name(overview.author));
    overview.lines = static_cast<std::uint64_t>(std::ranges::count(article, '\n'));
    return overview;
}

std::optional<Overview> Overview::parse(std::string_view line, IndexType type) {
    const auto next = [&] { return core::trim(core::take_until(line, '\t')); };
    Overview overview;
    const std::string_view offset = next();
    overview.subject = next();
    overview.author = next();
    overview.date = next();
    if (type == IndexType::overview) {
        overview.id = next();
        overview.references = next();
    }
    const auto bytes = core::parse_number<std::uint64_t>(next());
    const auto start = core::parse_number<std::uint64_t>(offset.empty() ? "0" : offset);
    if (!bytes || !start) return std::nullopt;
    overview.offset = *start;
    overview.bytes = *bytes;
    overview.lines = core::parse_number<std::uint64_t>(next()).value_or(0);
    // Extra fields such as "Xref: host a.b:1" may follow, and some generators leave out the selector before them.
    const std::string_view selector = next();
    if (!starts_with_field(selector) || selector.find(": ") == std::string_view::npos) overview.selector = selector;
    return overview;
}

std::string Overview::str(IndexType type) const {
    std::string line = fmt::format("{}\t{}\t{}\t{}\t", offset, subject, author, date);
    if (type == IndexType::overview) line += fmt::format("{}\t{}\t", id, references);
    return line + fmt::format("{}\t{}{}{}\n", bytes, lines, selector.empty() ? "" : "\t", selector);
}

std::string Overview::as_article() const {
    return fmt::format("From: {}\nSubject: {}\nDate: {}\nMessage-ID: {}\nReferences: {}\n\n", author, subject, date, id,
                       references);
}

}  // namespace soup
