// A run of the tosser. The caller holds the lock. Trouble with one link or file goes into the report and stops nothing
// else; only a failure of the store is thrown.
#pragma once

#include "toss/report.hpp"

namespace toss {

// Imports everything, then exports to every link that is not packed on demand.
void toss_all(Hub& hub, Report& report);

// For a call: imports what waits in the spools of `senders`, then packs for `callers`, and for every link that makes no
// calls if anything was imported.
void toss_for(Hub& hub, Report& report, const std::vector<const hub::Link*>& senders,
              const std::vector<const hub::Link*>& callers);

// The export of `toss_all` alone.
void export_queued(Hub& hub, Report& report);

}  // namespace toss
