// A copy of the store as it stood at one instant, made while other processes go on using it.
#pragma once

#include "hub/store/database/database.hpp"

namespace hub {

// `file` is the older backup or the whole new one, whatever happens; only its owner can read it.
// Throws UsageError if something other than a backup of this database has that name.
void back_up(Database& database, const core::Path& file);

}  // namespace hub
