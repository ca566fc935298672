// Gives the messages of a packet or bundle to the intake.
#pragma once

#include "core/archive/archive_reader.hpp"
#include "core/os/folder.hpp"
#include "toss/import/intake.hpp"

namespace toss::fido_links {

void import_packets(Hub& hub, Intake& intake, const core::Contents& contents, bool is_protected);

}  // namespace toss::fido_links
