// What a command asks of the person who runs it.
#pragma once

#include <functional>
#include <string>

#include "admin/removal.hpp"

namespace tools {

// The first line of standard input; a terminal does not show it. Throws UsageError if it is empty.
std::string read_password();

// Takes the lock for a removal. If mail would be lost it first asks, unless `is_sure`; `preposition` is "for" a link or
// "in" an area. Throws UsageError for a no, without a terminal to ask on, and if more mail was queued in the meantime.
toss::Lock confirm_removal(const hub::Config& config, toss::Writer& writer, bool is_sure, std::string_view preposition,
                           const std::function<admin::Removal(toss::Hub&)>& plan);

}  // namespace tools
