// The character sets that core::Charset does not have, by way of iconv: those of East Asia, the national variants of
// ASCII, and whatever else the system knows. Text in them is kept as UTF-8.
#pragma once

#include <optional>
#include <string>

namespace core {

// The name that iconv has for a MIME or FTS-5003 label. Null if it knows no such set.
std::optional<std::string> iconv_name(std::string_view label);

// Both sets are named as iconv names them. A byte that cannot be converted becomes '?'; null if there are more than
// `max_faults` of those.
std::optional<std::string> iconv_convert(std::string_view bytes, const std::string& from, const std::string& to,
                                         std::size_t max_faults = 0);

}  // namespace core
