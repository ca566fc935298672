#include "core/text/spelling.hpp"

#include <algorithm>

#include "core/text/ascii.hpp"
#include "core/text/letters.hpp"
#include "core/text/nearest_spelling.hpp"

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

// With each letter and the accent after it as one character.
std::u32string composed(std::u32string_view text) {
    constexpr char32_t first_accent = 0x300;
    std::u32string letters;
    letters.reserve(text.size());
    for (const char32_t code : text) {
        const auto joined =
            code >= first_accent && !letters.empty() ? compose_accent(letters.back(), code) : std::nullopt;
        if (joined)
            letters.back() = *joined;
        else
            letters += code;
    }
    return letters;
}

bool is_in_capitals(std::u32string_view name) {
    return std::ranges::none_of(name, [](char32_t code) { return code >= U'a' && code <= U'z'; }) &&
           // Programs that know only ASCII leave the other letters as they are.
           std::ranges::any_of(name, is_capital);
}

std::u32string folded_name(std::string_view utf8) {
    return fold_case(code_points(trim(utf8), Charset::utf8));
}

bool could_be_name_as_spelled(std::string_view given, std::string_view name) {
    const std::u32string part = folded_name(given), whole = folded_name(name);
    if (part.empty() || part.size() > whole.size()) return false;
    for (std::size_t i = 0; i < part.size(); ++i) {
        const bool is_lost = whole[i] >= 0x80 && (is_substitute(part[i]) || part[i] == without_accent(whole[i]));
        if (part[i] != whole[i] && !is_lost) return false;
    }
    return part.size() == whole.size() || is_cut_of(part, whole);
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

bool SpellingComparison::take_respelled(std::u32string_view& original, std::u32string_view& copy, Letters& side) const {
    if (!allows_lost_letters_ || original.empty() || original[0] < 0x80) return false;
    for (const std::u32string& spelling : possible_spellings(original[0])) {
        if (spelling == U"?" || !copy.starts_with(spelling)) continue;
        side.lost.insert(original[0]);
        original.remove_prefix(1);
        copy.remove_prefix(spelling.size());
        return true;
    }
    return false;
}

void SpellingComparison::take_same(std::u32string_view& a, std::u32string_view& b) {
    while (true) {
        const bool have_letters = !a.empty() && !b.empty();
        if ((!have_letters || a[0] != b[0]) && (take_respelled(b, a, sides_[0]) || take_respelled(a, b, sides_[1])))
            continue;
        if (!have_letters || !same_character(a[0], b[0])) return;
        a.remove_prefix(1);
        b.remove_prefix(1);
    }
}

bool SpellingComparison::same_line(std::u32string_view a, std::u32string_view b) {
    const std::u32string one = composed(a), other = composed(b);
    std::u32string_view rest_of_a = one, rest_of_b = other;
    take_same(rest_of_a, rest_of_b);
    return rest_of_a.empty() && rest_of_b.empty();
}

bool SpellingComparison::same_field(std::u32string_view a, std::u32string_view b) {
    const std::u32string one = composed(a), other = composed(b);
    std::u32string_view rest_of_a = one, rest_of_b = other;
    take_same(rest_of_a, rest_of_b);
    if (rest_of_a.empty() == rest_of_b.empty()) return rest_of_a.empty();
    // It was cut either before or after it was respelled.
    const std::u32string_view part = rest_of_a.empty() ? one : other, whole = rest_of_a.empty() ? other : one;
    const std::u32string_view rest = rest_of_a.empty() ? rest_of_b : rest_of_a;
    const std::size_t shared = whole.size() - rest.size();
    return is_cut_of(shared == part.size() ? part : whole.substr(0, shared), whole) ||
           is_cut_of(part, std::u32string(part).append(rest));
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
    const auto matches_in = [&](Charset charset) {
        return could_be_name_as_spelled(given, to_utf8(convert(name, Charset::utf8, charset), charset));
    };
    return could_be_name_as_spelled(given, name) ||
           (!is_ascii(name) && (matches_in(Charset::cp437) || matches_in(Charset::ascii)));
}

}  // namespace core
