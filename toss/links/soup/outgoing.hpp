// The two kinds of SOUP packet that go out.
#pragma once

#include "toss/export/outbox.hpp"
#include "toss/hub.hpp"

namespace toss::soup_links {

// For a reader a message packet, and for a host a reply packet.
std::unique_ptr<Outbox> open_packet(Hub& hub, const hub::Link& link, OutputBatch& batch, core::Path destination);

}  // namespace toss::soup_links
