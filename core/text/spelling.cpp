#include "core/text/spelling.hpp"

#include <algorithm>

#include "core/text/ascii.hpp"
#include "core/text/letters.hpp"

namespace core {
namespace {

// The bytes that a header holds: QWK, Fido's names and subject with and without their NUL, and QWKE.
constexpr std::array<std::size_t, 6> field_sizes{25, 35, 36, 71, 72, 128};

// What is written for a letter that a character set lacks. Synchronet writes the inverted question mark.
bool is_question_mark(char32_t code) {
    return code == U'?' || code == U'\u00BF';
}

bool is_substitute(char32_t code) {
    return is_question_mark(code) || code == U'*';
}

std::string as_utf8(char32_t code) {
    std::string bytes;
    append_utf8(bytes, code);
    return bytes;
}

template <class Test>
bool is_true_of_a_charset(const Test& test) {
    for (std::size_t each = 0; each < charset_count; ++each) {
        if (test(static_cast<Charset>(each))) return true;
    }
    return false;
}

// QWK ends lines with 0xE3, so a letter with that code is sent as '*'.
bool may_become_star(char32_t letter) {
    return is_true_of_a_charset(
        [&](Charset charset) { return convert(as_utf8(letter), Charset::utf8, charset) == "\xE3"; });
}

// Whether cutting `whole` at the size of a field leaves `part`, which matches its start. Spaces at the cut are lost.
bool is_cut_of(std::u32string_view part, std::u32string_view whole) {
    constexpr std::size_t widest_character = 4;
    const std::size_t next = whole.find_first_not_of(U' ', part.size());
    if (next == std::u32string_view::npos) return false;
    // In UTF-8, `part` has at least `least` bytes, and with the next character at most `most`.
    std::size_t least = 0, most = 0;
    for (std::size_t i = 0; i <= next; ++i) {
        const char32_t code = i < part.size() && is_substitute(whole[i]) ? part[i] : whole[i];
        const std::size_t size = is_substitute(code) ? 1 : as_utf8(code).size();
        least += i < part.size() ? size : 0;
        most += is_substitute(code) ? widest_character : size;
    }
    return std::ranges::any_of(field_sizes, [&](std::size_t size) {
        return (part.size() <= size && size <= next) || (least <= size && size < most);
    });
}

bool is_in_capitals(std::u32string_view name) {
    return std::ranges::none_of(name, [](char32_t code) { return code >= U'a' && code <= U'z'; }) &&
           // Programs that know only ASCII leave the other letters as they are.
           std::ranges::any_of(name, is_capital);
}

std::u32string folded_name(std::string_view utf8) {
    return fold_case(code_points(trim(utf8), Charset::utf8));
}

}  // namespace

bool SpellingComparison::stands_for(char32_t substitute, char32_t letter, Letters& side) const {
    if (!allows_lost_letters_ || letter < 0x80) return false;
    if (substitute == U'*') return may_become_star(letter);
    if (!is_question_mark(substitute) && substitute != without_accent(letter)) return false;
    side.lost.insert(letter);
    return true;
}

bool SpellingComparison::same_character(char32_t a, char32_t b) {
    if (a == b) {
        if (a < 0x80 || is_question_mark(a)) return true;
        for (Letters& side : sides_) side.kept.insert(a);
        return true;
    }
    if (is_substitute(a) && is_substitute(b)) return allows_lost_letters_;
    const bool has_first_lost = stands_for(a, b, sides_[0]);
    if (!has_first_lost && !stands_for(b, a, sides_[1])) return false;
    sides_[has_first_lost ? 1 : 0].kept.insert(has_first_lost ? b : a);
    return true;
}

bool SpellingComparison::same_line(std::u32string_view a, std::u32string_view b) {
    return std::ranges::equal(a, b, [this](char32_t one, char32_t other) { return same_character(one, other); });
}

bool SpellingComparison::same_field(std::u32string_view a, std::u32string_view b) {
    const std::size_t size = std::min(a.size(), b.size());
    if (!same_line(a.substr(0, size), b.substr(0, size))) return false;
    return a.size() == b.size() || (a.size() < b.size() ? is_cut_of(a, b) : is_cut_of(b, a));
}

bool SpellingComparison::same_name(std::u32string_view a, std::u32string_view b) {
    std::u32string one(a), other(b);
    if (a != b && (is_in_capitals(a) || is_in_capitals(b))) {
        one = fold_case(std::move(one));
        other = fold_case(std::move(other));
    }
    std::u32string& longer = one.size() > other.size() ? one : other;
    const std::size_t size = std::min(one.size(), other.size());
    if (size > 0 && size < longer.size() && longer[size] == U'@') longer.resize(size);
    return same_field(one, other);
}

bool SpellingComparison::are_losses_possible() const {
    for (const Letters& side : sides_) {
        if (side.lost.empty()) continue;
        std::string kept;
        for (const char32_t letter : side.kept) append_utf8(kept, letter);
        for (const char32_t letter : side.lost) {
            const auto loses_only_it = [&](Charset charset) {
                return !fits(as_utf8(letter), Charset::utf8, charset) && fits(kept, Charset::utf8, charset);
            };
            if (!is_true_of_a_charset(loses_only_it)) return false;
        }
    }
    return true;
}

bool is_same_name(std::string_view a, std::string_view b) {
    if (is_ascii(a) && is_ascii(b)) return iequals(trim(a), trim(b));
    return folded_name(a) == folded_name(b);
}

bool could_be_name(std::string_view given, std::string_view name) {
    const std::u32string part = folded_name(given), whole = folded_name(name);
    if (part.empty() || part.size() > whole.size()) return false;
    for (std::size_t i = 0; i < part.size(); ++i) {
        const bool is_lost = whole[i] >= 0x80 && (is_substitute(part[i]) || part[i] == without_accent(whole[i]));
        if (part[i] != whole[i] && !is_lost) return false;
    }
    return part.size() == whole.size() || is_cut_of(part, whole);
}

}  // namespace core
