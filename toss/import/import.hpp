// Imports each file in an inbound: claim, read, commit, delete. Files that a crashed run had claimed come first.
#pragma once

#include "toss/links/adapter.hpp"
#include "toss/report.hpp"

namespace toss {

// The caller holds the lock.
void import_from(Hub& hub, Report& report, Adapter& adapter, const Inbound& inbound);

// Whether another program may still be writing the file. Where the kernel will not say, a file that cannot show that it
// is whole must first be `settle_seconds` old.
bool may_be_arriving(const Hub& hub, const Adapter& adapter, const core::FileInfo& file);

}  // namespace toss
