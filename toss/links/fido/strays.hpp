// Finds mail in the outbound that no mailer will ever send.
#pragma once

#include "toss/hub.hpp"

namespace toss::fido_links {

// A line for each file: its path, why, and what to do.
std::vector<std::string> stray_outbound_files(Hub& hub);

}  // namespace toss::fido_links
