#include "core/mail/similarity.hpp"

#include <algorithm>

#include "core/mail/comparable_text.hpp"
#include "core/text/colour_codes.hpp"
#include "core/text/letters.hpp"
#include "core/text/spelling.hpp"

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
bool same_second(const Message& a, const Message& b, CopyPaths paths) {
    const int one = a.written.clock.second, other = b.written.clock.second;
    const bool may_be_dropped = paths != CopyPaths::one_link || a.format == Format::qwk;
    // A message base that keeps DOS times rounds to two seconds.
    if (paths == CopyPaths::one_id && one / 2 == other / 2) return true;
    return one == other || (may_be_dropped && (one == 0 || other == 0));
}

bool is_for_all(const Message& message) {
    return trim(message.to.name).empty() || message.is_for("All");
}

bool same_addressee(const Message& a, const Message& b, CopyPaths paths, SpellingComparison& spelling) {
    // News has no addressee, and a news server may drop the header that stands in for one.
    const auto has_lost_it = [&](const Message& each) {
        return paths != CopyPaths::one_link && each.format == Format::internet && is_for_all(each);
    };
    if ((is_for_all(a) && is_for_all(b)) || has_lost_it(a) || has_lost_it(b)) return true;
    return spelling.same_name(field_of(a, a.to.name), field_of(b, b.to.name));
}

bool same_heading(const Message& a, const Message& b, SpellingComparison& spelling) {
    return a.kind == b.kind && a.is_private == b.is_private && same_minute(a.written.clock, b.written.clock) &&
           spelling.same_field(field_of(a, a.subject), field_of(b, b.subject)) &&
           spelling.same_name(field_of(a, a.from.name), field_of(b, b.from.name));
}

bool is_by_one_link(CopyPaths paths) {
    return paths == CopyPaths::one_link || paths == CopyPaths::one_id;
}

// Most links carry no files, and some change their names.
bool same_attachments(const Message& a, const Message& b, CopyPaths paths) {
    if (is_by_one_link(paths)) return a.attachments == b.attachments;
    return a.attachments.empty() || b.attachments.empty() ||
           std::ranges::equal(a.attachments, b.attachments, {}, &Attachment::content, &Attachment::content);
}

// A parent's ID may be lost or replaced on the way, but one link does not do that to one copy alone.
bool answer_different_messages(const Message& a, const Message& b) {
    const auto differ = [](const std::string& one, const std::string& other) {
        return !one.empty() && !other.empty() && one != other;
    };
    return a.parent.is_made() == b.parent.is_made() &&
           (differ(a.parent.internet, b.parent.internet) || differ(a.parent.fido, b.parent.fido));
}

bool have_different_zones(const Message& a, const Message& b) {
    return a.written.zone && b.written.zone && a.written.zone != b.written.zone;
}

using Role = ClosingLine::Role;

bool has_line(const ComparableText& text, const ClosingLine& line) {
    return std::ranges::any_of(text.closing, [&](const ClosingLine& each) {
        return SpellingComparison(true).same_line(line.text, each.text);
    });
}

bool has_role(const ComparableText& text, Role role) {
    return std::ranges::find(text.closing, role, &ClosingLine::role) != text.closing.end();
}

// Whether `a` has a line of that role which `b` lacks.
bool has_other_line(const ComparableText& a, const ComparableText& b, Role role) {
    return std::ranges::any_of(a.closing,
                               [&](const ClosingLine& line) { return line.role == role && !has_line(b, line); });
}

// Whether the lines of text that both have stand in the same order.
bool keep_their_order(const ComparableText& a, const ComparableText& b) {
    const auto shared = [](const ComparableText& of, const ComparableText& with) {
        std::vector<std::u32string> lines;
        for (const ClosingLine& line : of.closing) {
            const auto twin = std::ranges::find(with.closing, line.text, &ClosingLine::text);
            if (line.role == Role::text && twin != with.closing.end() && twin->role == Role::text)
                lines.push_back(line.text);
        }
        return lines;
    };
    return shared(a, b) == shared(b, a);
}

Similarity compare_closing(const ComparableText& a, const ComparableText& b, CopyPaths paths) {
    const auto both_have_others = [&](Role role) { return has_other_line(a, b, role) && has_other_line(b, a, role); };
    const auto one_has_others = [&](Role role) { return has_other_line(a, b, role) || has_other_line(b, a, role); };
    // Two gates add two tear lines, but then two origin lines as well.
    const bool have_two_origins = both_have_others(Role::origin);
    if (both_have_others(Role::text) || both_have_others(Role::signature) || !keep_their_order(a, b) ||
        (both_have_others(Role::program_tear) && !have_two_origins))
        return Similarity::different;
    if (is_by_one_link(paths)) {
        const bool both_are_signed = has_role(a, Role::signature) && has_role(b, Role::signature);
        if (one_has_others(Role::text) || (both_are_signed && one_has_others(Role::signature)))
            return Similarity::different;
    }
    const bool is_suspect = paths == CopyPaths::one_link || paths == CopyPaths::two_ids;
    return is_suspect && (have_two_origins || both_have_others(Role::relay)) ? Similarity::doubtful : Similarity::copy;
}

bool has_colours(const Message& message) {
    return message.body.find(escape) != std::string::npos || message.body.find(ctrl_a) != std::string::npos;
}

// A last line of long dashes is text, but its spelling in a copy may be a tear line.
void close_alike(ComparableText& text, const ComparableText& copy) {
    while (text.lines.size() > copy.lines.size()) {
        const std::u32string& last = text.lines.back();
        const auto twin = std::ranges::find_if(copy.closing, [&](const ClosingLine& line) {
            return line.text != last && SpellingComparison(true).same_line(last, line.text);
        });
        if (twin == copy.closing.end()) return;
        text.closing.insert(text.closing.begin(), *twin);
        text.lines.pop_back();
    }
}

Similarity compare_text(const Message& a, const Message& b, CopyPaths paths, const SpellingComparison& heading) {
    const auto compare_as = [&](Colours of_a, Colours of_b) -> std::optional<Similarity> {
        ComparableText one = comparable_text(a, of_a), other = comparable_text(b, of_b);
        close_alike(one, other);
        close_alike(other, one);
        SpellingComparison spelling = heading;
        const auto same_line = [&](const auto& x, const auto& y) { return spelling.same_line(x, y); };
        if (!std::ranges::equal(one.lines, other.lines, same_line)) return std::nullopt;
        return spelling.are_losses_possible() ? compare_closing(one, other, paths) : Similarity::different;
    };
    if (const auto similarity = compare_as(Colours::all, Colours::all)) return *similarity;
    // One may have been stripped of its colours. Two that have different colours are two messages.
    for (const Colours left : {Colours::ansi_only, Colours::none}) {
        if (left == Colours::none && is_by_one_link(paths)) break;
        if (const auto similarity = has_colours(a) ? compare_as(left, Colours::all) : std::nullopt) return *similarity;
        if (const auto similarity = has_colours(b) ? compare_as(Colours::all, left) : std::nullopt) return *similarity;
    }
    SpellingComparison spelling = heading;
    const std::u32string words = bare_words(a);
    return !words.empty() && spelling.same_line(words, bare_words(b)) ? Similarity::doubtful : Similarity::different;
}

}  // namespace

Similarity compare(const Message& a, const Message& b, CopyPaths paths) {
    SpellingComparison spelling(paths != CopyPaths::one_link);
    if (!same_heading(a, b, spelling) || !same_addressee(a, b, paths, spelling) || !same_second(a, b, paths) ||
        !same_attachments(a, b, paths) ||
        (paths == CopyPaths::one_link && (answer_different_messages(a, b) || have_different_zones(a, b))))
        return Similarity::different;
    if (a.body == b.body && a.charset == b.charset && a.format == b.format && a.line_end == b.line_end)
        return spelling.are_losses_possible() ? Similarity::copy : Similarity::different;
    return compare_text(a, b, paths, spelling);
}

bool have_same_heading(const Message& a, const Message& b) {
    SpellingComparison spelling(true);
    // An addressee can be lost, but does not turn into another.
    return same_heading(a, b, spelling) && same_second(a, b, CopyPaths::one_id) &&
           (is_for_all(a) || is_for_all(b) || same_addressee(a, b, CopyPaths::one_id, spelling));
}

}  // namespace core
