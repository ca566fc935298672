// Gives areas their keys and their conference numbers, which then never move.
#pragma once

#include <vector>

#include "hub/config/area.hpp"
#include "hub/store/database/database.hpp"

namespace hub {

// Sets `key` and `conference` in each. Writes to the store only if something is new or changed.
void number_declared_areas(Database& database, std::vector<Area>& areas);

// Enters an area that is in no file, within a transaction. One that was restricted when it was last declared still is.
Area number_created_area(Database& database, const core::AreaTag& tag);

// Whether the configuration has declared the area, and the sysop has not removed it since.
bool was_declared(Database& database, AreaKey area);
// Whether an area with this tag has a conference number, even one that has left the configuration.
bool has_number(Database& database, const core::AreaTag& tag);
// Whether any area has the number, even one that has left the configuration.
bool is_assigned(Database& database, core::Conference conference);

std::vector<Area> created_areas(Database& database);

}  // namespace hub
