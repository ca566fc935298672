// Gives the messages of a packet or bundle to the intake.
#pragma once

#include "core/archive/archive_reader.hpp"
#include "core/os/folder.hpp"
#include "toss/import/intake.hpp"

namespace toss::fido_links {

// Whether a file in an inbound is a packet or bundle, by its name or its first bytes. A mailer leaves file echos,
// group files and unfinished downloads there too.
bool is_fido_mail(const Hub& hub, const core::FileInfo& file);

void import_packets(Hub& hub, Intake& intake, const core::Contents& contents, bool is_protected);

}  // namespace toss::fido_links
