// The upkeep of a hub's folders.
#pragma once

#include "toss/report.hpp"

namespace toss {

// Deletes what dead runs left in the scratch folder. Unpackers work there only under the lock.
void clear_scratch(const Hub& hub);

// Creates the folders that the sysop's other programs will look for.
void make_hub_folders(Hub& hub, Report& report);

}  // namespace toss
