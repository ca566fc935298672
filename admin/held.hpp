// A second try for a file in bad/, or the end of it. The caller holds the lock.
#pragma once

#include "toss/report.hpp"

namespace admin {

// Throws UsageError if nothing is held under that number.
hub::HeldFile need_held(toss::Hub& hub, hub::HeldKey key);

// Reads the file again under today's configuration. What is admitted is queued, and leaves with the next export.
void retry_held(toss::Hub& hub, toss::Report& report, hub::HeldKey key);
void drop_held(toss::Hub& hub, hub::HeldKey key);

}  // namespace admin
