// Reads the whole store for damage.
#pragma once

#include <vector>

#include "hub/store/database/database.hpp"

namespace hub {

// The first few faults, a line each; none if it is sound.
std::vector<std::string> find_damage(Database& database);

}  // namespace hub
