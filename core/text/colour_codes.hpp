// Synchronet's Ctrl-A codes and ANSI sequences within a line of text.
#pragma once

#include <string>
#include <string_view>

namespace core {

inline constexpr char ctrl_a = '\x01';
inline constexpr char escape = '\x1B';

// Whether `text`, which begins with ^A, begins with a colour code: the ^A and one character.
bool is_colour_code(std::string_view text);

// The ANSI sequence for the character of a colour code; empty if it has none.
std::string ansi_for(char code);

// The length of the ANSI sequence at the start of `text`, which begins with ESC; 1 if there is none.
std::size_t ansi_size(std::string_view text);

}  // namespace core
