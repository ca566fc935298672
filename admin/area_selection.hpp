// The lists of areas that a sysop types.
#pragma once

#include "hub/roster.hpp"

namespace admin {

// Each argument may hold several, with commas between.
std::vector<std::string> comma_separated(const std::vector<std::string>& arguments);

// The areas that tags name, and those of `candidates` that patterns match, each once.
// Throws UsageError for a tag that no area has, or a pattern that matches nothing.
std::vector<const hub::Area*> chosen_areas(const hub::Roster& roster, const std::vector<std::string>& arguments,
                                           const std::vector<const hub::Area*>& candidates);

}  // namespace admin
