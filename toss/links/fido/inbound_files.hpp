// Tells mail from the other files in a Fido inbound, which are left for the programs that they are meant for.
#pragma once

#include <set>

#include "core/os/folder.hpp"
#include "toss/hub.hpp"

namespace toss::fido_links {

// By its name or its content. Group files are not counted: they have an adapter of their own.
bool is_fido_mail(const Hub& hub, const core::FileInfo& file);

// The files that the TICs in a folder announce, with their names in lower case. Such a file is no mail, whatever it
// looks like.
std::set<core::Path> files_named_by_tics(const core::Path& folder);

}  // namespace toss::fido_links
