// The words of an HTML part that came without a plain alternative.
#pragma once

#include <string>
#include <string_view>

namespace soup {

// UTF-8 in and out. Tags, scripts and styles go; blocks become lines, and a link's target follows its text.
// HTML that is too large or too deeply nested to parse comes back as it is.
std::string html_to_text(std::string_view html);

}  // namespace soup
