// Which published packets their links have taken. A packet that is gone has been collected.
#pragma once

#include "toss/report.hpp"

namespace toss {

// Records which packets have been collected, for every link. The caller holds the lock.
void record_all_collections(Hub& hub, Report& report);

// Within a transaction: the link has just taken a packet.
void record_collection(Hub& hub, hub::LinkKey link);

// False for a packet that is gone, even if no toss has recorded that yet. One in a folder that cannot be read counts
// as there.
bool is_still_there(const core::Path& packet);

}  // namespace toss
