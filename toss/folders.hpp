// The upkeep of a hub's folders.
#pragma once

#include "toss/report.hpp"

namespace toss {

// Deletes what killed runs left in the scratch folder. This is safe: archives are only unpacked under the hub's lock.
void clear_scratch(const Hub& hub);

// Deletes the files in bad/ that the store no longer lists.
void delete_discards(Hub& hub);

// The folders that the sysop's other programs will look for, apart from the links' spools.
std::vector<core::Path> shared_folders(const hub::Config& config);
// Creates those, and the spools.
void make_hub_folders(Hub& hub, Report& report);

}  // namespace toss
