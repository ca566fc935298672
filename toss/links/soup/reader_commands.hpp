// Carries out the COMMANDS of a reader's reply packet. What cannot be done gets a line in its next ERRORS.
#pragma once

#include "soup/packet/commands.hpp"
#include "toss/hub.hpp"

namespace toss::soup_links {

// For the `supported` line.
std::vector<std::string> supported_commands(const hub::Link& reader);

// Within a transaction.
void obey_reader(Hub& hub, const hub::Link& reader, const soup::Commands& commands, const core::Contents& packet);

}  // namespace toss::soup_links
