// What a configuration may say and still load, though it cannot be what the sysop meant. A line for each, with the
// cure.
#pragma once

#include "hub/roster.hpp"

namespace admin {

std::vector<std::string> doubts_about_settings(const hub::Config& config);
std::vector<std::string> doubts_about_areas(const hub::Config& config, const hub::Roster& roster);

}  // namespace admin
