// Packs queued mail: write and sync, commit, publish. It first publishes what a crashed run had committed.
#pragma once

#include "toss/report.hpp"

namespace toss {

// The caller holds the lock. A link whose last packet is not yet published or collected keeps its queue.
void export_to(Hub& hub, Report& report, const std::vector<const hub::Link*>& links);

}  // namespace toss
