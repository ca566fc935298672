// Takes back packets that must not reach their link as they are. Their mail goes back on the queue, and is decided
// again. The caller holds the lock.
#pragma once

#include "toss/report.hpp"

namespace toss {

// Every packet of the link that is not yet in place.
void take_back_staged(Hub& hub, hub::LinkKey link);

// For each link that now stands for another system or person: what is staged for it, and the packet that waits for
// a reader if that has mail which the new holder may not have.
void take_back_from_new_owners(Hub& hub, Report& report);

}  // namespace toss
