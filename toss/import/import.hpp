// Takes in what waits in an inbound: claim, read, commit, delete. It first finishes what a dead run left there.
#pragma once

#include "toss/links/adapter.hpp"
#include "toss/report.hpp"

namespace toss {

// The caller holds the lock.
void import_from(Hub& hub, Report& report, Adapter& adapter, const Inbound& inbound);

}  // namespace toss
