// Reads text as people's editors save it.
#pragma once

#include "core/text/charset.hpp"

namespace core {

// A file that a person saved, as UTF-8 with LF line ends. Reads UTF-8 and UTF-16 with or without a
// byte-order mark; other bytes are read as `legacy`, or without one throw UsageError with the line.
std::string decode_text_file(std::string_view bytes, std::string_view file_name, std::optional<Charset> legacy);

}  // namespace core
