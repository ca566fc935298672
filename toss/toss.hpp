// A run of the tosser. The caller holds the lock. Trouble with one link or file goes into the report and stops nothing
// else; only StoreError and UsageError are thrown.
#pragma once

#include "toss/report.hpp"

namespace toss {

// Imports everything, then exports to every link except those with `delivery: pickup`.
void toss_all(Hub& hub, Report& report);

// For a `serve` or `poll` session: imports from the spools of `senders`, then packs for `callers`. If there are
// senders, or the report shows traffic, it also packs for the links that have neither `delivery: pickup` nor such
// sessions.
void toss_for(Hub& hub, Report& report, const std::vector<const hub::Link*>& senders,
              const std::vector<const hub::Link*>& callers);

// Only the export step of `toss_all`.
void export_queued(Hub& hub, Report& report);

}  // namespace toss
