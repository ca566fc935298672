// The date field of a Fido message.
#pragma once

#include <string_view>

#include "core/os/time.hpp"

namespace fido {

// Reads "01 Jan 86  02:34:56" and SEAdog's "Mon  1 Jan 86 02:34", with any spacing and a year of two to four digits.
std::optional<core::Clock> parse_date(std::string_view text);

// Appends the 19 characters of the FTS-0001 spelling.
void append_date(std::string& out, const core::Clock& clock);

}  // namespace fido
