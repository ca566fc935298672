// Dates in Internet messages and in COMMANDS. The clock time and the zone are kept as the author gave them.
#pragma once

#include "core/os/time.hpp"

namespace soup {

// "Sat, 15 Feb 1992 13:45:00 +0100". An unknown zone is -0000, as RFC 5322 has it.
std::string format_date(const core::LocalTime& time);
// "15 Feb 1992 13:45:00 +0100", or without the zone.
std::string format_command_date(const core::LocalTime& time);
// "Sat Feb 15 13:45:00 1992", for a mailbox's "From " line.
std::string format_mailbox_date(const core::Clock& clock);

// Takes the first two, and the older spellings that GMime knows.
std::optional<core::LocalTime> parse_date(std::string_view text);

}  // namespace soup
