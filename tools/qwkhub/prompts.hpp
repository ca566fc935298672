// What a command asks of the person who runs it.
#pragma once

#include <functional>
#include <string>

#include "toss/hub.hpp"

namespace tools {

// Returns if the answer is yes. With no terminal to ask on, it throws UsageError that names --yes.
void confirm(const std::string& consequence);

// The first line of standard input; a terminal does not show it. Throws UsageError if it is empty.
std::string read_password();

// Takes the lock for a removal. If `undelivered` counts mail that would be lost, it first asks, unless `is_sure`;
// `whose` is "for ALPHA" or "in GENERAL". Throws UsageError if more was queued in the meantime.
toss::Lock lock_for_removal(toss::Hub& hub, bool is_sure, std::string_view whose,
                            const std::function<std::uint64_t()>& undelivered);

}  // namespace tools
