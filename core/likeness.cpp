#include "core/likeness.hpp"

#include <algorithm>

#include "core/comparable_text.hpp"
#include "core/letters.hpp"
#include "core/spelling.hpp"

namespace core {
namespace {

std::u32string field_of(const Message& message, std::string_view bytes) {
    return code_points(trim(one_line(bytes)), message.charset);
}

bool same_minute(Clock a, Clock b) {
    // Two-digit years lose the century.
    for (Clock* each : {&a, &b}) {
        each->year %= 100;
        each->second = 0;
    }
    return a == b;
}

// Dropped seconds read as zero. Of one link's formats, only QWK has them in some messages and not in others.
bool same_second(const Message& a, const Message& b, Paths paths) {
    const int one = a.written.clock.second, other = b.written.clock.second;
    const bool may_be_dropped = paths != Paths::one_link || a.format == Format::qwk;
    return one == other || (may_be_dropped && (one == 0 || other == 0));
}

bool same_addressee(const Message& a, const Message& b, Paths paths, SpellingComparison& spelling) {
    const auto is_for_all = [](const Message& each) { return trim(each.to.name).empty() || each.is_for("All"); };
    // News has no addressee, and a news server may drop the header that stands in for one.
    const auto has_lost_it = [&](const Message& each) {
        return paths != Paths::one_link && each.format == Format::internet && is_for_all(each);
    };
    if ((is_for_all(a) && is_for_all(b)) || has_lost_it(a) || has_lost_it(b)) return true;
    return spelling.same_name(field_of(a, a.to.name), field_of(b, b.to.name));
}

bool same_heading(const Message& a, const Message& b, Paths paths, SpellingComparison& spelling) {
    return a.kind == b.kind && a.is_private == b.is_private && same_minute(a.written.clock, b.written.clock) &&
           spelling.same_field(field_of(a, a.subject), field_of(b, b.subject)) &&
           spelling.same_name(field_of(a, a.from.name), field_of(b, b.from.name)) &&
           same_addressee(a, b, paths, spelling);
}

// Most links carry no files.
bool same_attachments(const Message& a, const Message& b, Paths paths) {
    if (paths != Paths::one_link && (a.attachments.empty() || b.attachments.empty())) return true;
    return std::ranges::equal(a.attachments, b.attachments, {}, &Attachment::content, &Attachment::content);
}

// A parent's ID may be lost or replaced on the way, but one link does not do that to one copy alone.
bool answer_different_messages(const Message& a, const Message& b) {
    const auto differ = [](const std::string& one, const std::string& other) {
        return !one.empty() && !other.empty() && one != other;
    };
    return a.parent.is_made() == b.parent.is_made() &&
           (differ(a.parent.internet, b.parent.internet) || differ(a.parent.fido, b.parent.fido));
}

bool same_closing_line(const ClosingLine& a, const ClosingLine& b) {
    return SpellingComparison(true).same_line(a.text, b.text);
}

// Whether `a` has a line that `b` lacks. With `only_text`, only one that may be the author's counts.
bool has_other_line(const ComparableText& a, const ComparableText& b, bool only_text) {
    return std::ranges::any_of(a.closing, [&](const ClosingLine& line) {
        return (line.may_be_text || !only_text) && std::ranges::none_of(b.closing, [&](const ClosingLine& other) {
                   return same_closing_line(line, other);
               });
    });
}

bool same_possible_text(ComparableText a, ComparableText b) {
    for (ComparableText* each : {&a, &b})
        std::erase_if(each->closing, [](const ClosingLine& line) { return !line.may_be_text; });
    return std::ranges::equal(a.closing, b.closing, {}, &ClosingLine::text, &ClosingLine::text);
}

Likeness compare_closing(const ComparableText& a, const ComparableText& b, Paths paths) {
    const auto contradict = [&](bool only_text) {
        return has_other_line(a, b, only_text) && has_other_line(b, a, only_text);
    };
    if (contradict(true)) return Likeness::different;
    if (paths == Paths::one_link && !same_possible_text(a, b)) {
        // A line that is text in one copy is a tear line in the other once a gate has put an origin line under it.
        const bool is_only_reread =
            a.closing.size() != b.closing.size() && !has_other_line(a, b, true) && !has_other_line(b, a, true);
        if (!is_only_reread) return Likeness::different;
    }
    return paths != Paths::two_links && contradict(false) ? Likeness::doubtful : Likeness::copy;
}

Likeness compare_text(const Message& a, const Message& b, Paths paths, const SpellingComparison& heading) {
    const auto compare_as = [&](Colours of_a, Colours of_b) -> std::optional<Likeness> {
        const ComparableText one = comparable_text(a, of_a), other = comparable_text(b, of_b);
        SpellingComparison spelling = heading;
        const auto same_line = [&](const auto& x, const auto& y) { return spelling.same_line(x, y); };
        if (!std::ranges::equal(one.lines, other.lines, same_line)) return std::nullopt;
        return spelling.are_losses_possible() ? compare_closing(one, other, paths) : Likeness::different;
    };
    if (const auto likeness = compare_as(Colours::all, Colours::all)) return *likeness;
    // One may have been stripped of its colours. Two that have different colours are two messages.
    for (const Colours left : {Colours::ansi_only, Colours::none}) {
        if (left == Colours::none && paths == Paths::one_link) break;
        if (const auto likeness = compare_as(left, Colours::all)) return *likeness;
        if (const auto likeness = compare_as(Colours::all, left)) return *likeness;
    }
    SpellingComparison spelling = heading;
    const std::u32string words = bare_words(a);
    return !words.empty() && spelling.same_line(words, bare_words(b)) ? Likeness::doubtful : Likeness::different;
}

}  // namespace

Likeness compare(const Message& a, const Message& b, Paths paths) {
    SpellingComparison spelling(paths != Paths::one_link);
    if (!same_heading(a, b, paths, spelling) || !same_second(a, b, paths) || !same_attachments(a, b, paths) ||
        (paths == Paths::one_link && answer_different_messages(a, b)))
        return Likeness::different;
    if (a.body == b.body && a.charset == b.charset && a.format == b.format && a.line_end == b.line_end)
        return spelling.are_losses_possible() ? Likeness::copy : Likeness::different;
    return compare_text(a, b, paths, spelling);
}

bool have_same_heading(const Message& a, const Message& b) {
    // A message base that keeps DOS times rounds to two seconds.
    const bool is_rounded = a.written.clock.second / 2 == b.written.clock.second / 2;
    SpellingComparison spelling(true);
    return same_heading(a, b, Paths::two_links, spelling) && (is_rounded || same_second(a, b, Paths::two_links));
}

}  // namespace core
