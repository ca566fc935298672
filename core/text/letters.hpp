// Text as Unicode code points: letter case, and letters without their accents.
#pragma once

#include <string>

#include "core/text/charset.hpp"

namespace core {

std::u32string code_points(std::string_view bytes, Charset charset);

bool is_capital(char32_t code);
// Equal for the capital and the small form of a letter, in any locale.
char32_t fold_case(char32_t code);
std::u32string fold_case(std::u32string text);

// 'e' for U+00E9. Any character that is no accented Latin letter stands for itself.
char32_t without_accent(char32_t code);

}  // namespace core
