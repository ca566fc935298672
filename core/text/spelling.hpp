// Whether two pieces of text can be one text that links have spelled differently: cut short, put in capitals, or
// with letters lost to, or respelled for, a smaller character set.
#pragma once

#include <array>
#include <set>
#include <string>

namespace core {

// Compares the pieces of two messages in turn. The first argument is always a piece of the same message.
class SpellingComparison {
public:
    explicit SpellingComparison(bool allows_lost_letters) : allows_lost_letters_(allows_lost_letters) {}

    bool same_line(std::u32string_view a, std::u32string_view b);
    // One may have been cut to fit a header.
    bool same_field(std::u32string_view a, std::u32string_view b);
    // The same, and one may be in capitals or have @ADDRESS added.
    bool same_name(std::u32string_view a, std::u32string_view b);

    // Whether character sets explain the letters lost so far. "Да?" is no spelling of "Дар", because every set that has
    // the first two letters has the third.
    [[nodiscard]] bool are_losses_possible() const;

private:
    struct Letters {
        std::set<char32_t> kept, lost;  // beyond ASCII
    };

    // Removes from both the longest start that can be one text.
    void take_same(std::u32string_view& a, std::u32string_view& b);
    bool take_respelled(std::u32string_view& original, std::u32string_view& copy, Letters& side) const;
    bool same_character(char32_t a, char32_t b);
    bool stands_for(char32_t substitute, char32_t letter, Letters& side) const;

    bool allows_lost_letters_;
    std::array<Letters, 2> sides_;
};

// Both take UTF-8, and ignore letter case.
bool is_same_name(std::string_view a, std::string_view b);
// Whether a link could have made `given` from `name`, by cutting it or losing letters.
bool could_be_name(std::string_view given, std::string_view name);

}  // namespace core
