// Imports each file in an inbound: claim, read, commit, delete. Files that a crashed run had claimed come first.
#pragma once

#include "toss/links/adapter.hpp"
#include "toss/report.hpp"

namespace toss {

// The caller holds the lock.
void import_from(Hub& hub, Report& report, Adapter& adapter, const Inbound& inbound);

}  // namespace toss
