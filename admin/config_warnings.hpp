// What a configuration may say and still load, though it cannot be what the sysop meant. A line for each, with the
// cure.
#pragma once

#include "toss/hub.hpp"

namespace admin {

std::vector<std::string> settings_warnings(const hub::Config& config);
std::vector<std::string> area_warnings(const toss::Hub& hub);

}  // namespace admin
