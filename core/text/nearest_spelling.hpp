// What to write for a character that a character set lacks.
//
// Respelling for one set and then for ASCII gives the same as respelling for ASCII at once. The duplicate check relies
// on that to know a message again.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace core {

// Appends a character to a string; false if the character set lacks it.
using CharacterWriter = std::function<bool(std::string&, char32_t)>;

// The character itself, one that looks like it, or ASCII such as "..." and "ss". Nothing for a character that is
// invisible or only an accent, and "?" if there is no nearer spelling.
std::string nearest_spelling(char32_t code, const CharacterWriter& write);

// All that `nearest_spelling` may give for a character beyond ASCII, in one character set or another.
std::vector<std::u32string> possible_spellings(char32_t code);

// The one character that stands for a letter and the accent after it, if there is one.
std::optional<char32_t> compose_accent(char32_t letter, char32_t accent);

}  // namespace core
