// The two kinds of SOUP packet that come in. Each function throws BadInput for the other kind, and for what is no SOUP.
#pragma once

#include "toss/links/adapter.hpp"

namespace toss::soup_links {

// From a reader: its commands, then its posts and mail, all under its user's name.
void read_reply_packet(Hub& hub, const Arrival& arrival, const core::Contents& packet, Intake& intake);

// From a host. Summaries are asked for in full with the next reply packet.
void read_message_packet(Hub& hub, const Arrival& arrival, const core::Contents& packet, Intake& intake);

}  // namespace toss::soup_links
