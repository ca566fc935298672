// The store's tables and its format version.
#pragma once

#include "hub/store/database/database.hpp"

namespace hub {

// Creates the tables in a new database and migrates an older one. Throws UsageError, having changed nothing,
// for a newer one or another program's.
Database& prepare_schema(Database& database);

// Whether the file is a store of an older release.
bool needs_migration(const core::Path& file);

}  // namespace hub
