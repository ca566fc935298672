// Files that came in a packet and are for the sysop.
#pragma once

#include "core/problems.hpp"
#include "hub/config/config.hpp"

namespace toss {

// Saves it in the sending link's inbox and says so as a warning. It replaces nothing, and a repeat makes no second
// copy.
void put_in_inbox(const hub::Config& config, std::string_view sender, const core::Attachment& file,
                  core::Problems& problems);

}  // namespace toss
