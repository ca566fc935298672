// Reads one area or link from the configuration, and checks them against each other.
#pragma once

#include "hub/config/config.hpp"
#include "hub/config/fields.hpp"

namespace hub {

Area read_area(const Value& item);
Link read_link(const Value& item, const Identity& hub);

// Throws UsageError for a name or number that is used twice, or an uplink that does not exist.
void check_declarations(const Config& config);

}  // namespace hub
