// Takes back packets that must not reach their link as they are. Their mail goes back on the queue, and is decided
// again. The caller holds the lock.
#pragma once

#include "toss/report.hpp"

namespace toss {

// Takes back every packet of the link that is committed but not yet published.
void take_back_staged(Hub& hub, hub::LinkKey link);

// For each link whose name now stands for another system or person (see Link::owner), takes back its staged packets.
// A reader's uncollected packet is taken back too, if it has mail that the new owner may not see and none has expired.
void take_back_from_new_owners(Hub& hub, Report& report);

}  // namespace toss
