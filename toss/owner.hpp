// Keeps other users from leaving files in a hub that its owner cannot change. The owner is that of the database or,
// in a new hub, that of the database's folder.
#pragma once

#include "hub/config/config.hpp"

namespace toss {

// Throws UsageError if we are root and another user has the database.
void need_right_to_read(const hub::Config& config);

// Throws UsageError unless we are the owner, or share the hub through its group. In that case it sets the umask so
// that the group can change what we make.
void need_right_to_write(const hub::Config& config);

}  // namespace toss
