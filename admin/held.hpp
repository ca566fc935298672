// A second try for a file in bad/, or the end of it. The caller holds the lock.
#pragma once

#include "toss/report.hpp"

namespace toss {

// Throws UsageError if nothing is held under that number.
hub::HeldFile need_held(Hub& hub, hub::HeldKey key);

// Reads the file again under today's configuration. What is admitted is queued, and leaves with the next export.
void retry_held(Hub& hub, Report& report, hub::HeldKey key);
void drop_held(Hub& hub, hub::HeldKey key);

// Deletes the files in bad/ that the store has let go of.
void delete_discards(Hub& hub);

}  // namespace toss
