// SOUP's two kinds of packet, in and out. Each reading function throws BadInput for any other kind of file.
#pragma once

#include "toss/export/outbox.hpp"
#include "toss/hub.hpp"
#include "toss/links/adapter.hpp"

namespace toss::soup_links {

// From a reader: its commands, then its posts and mail, all under its user's name.
void read_reply_packet(Hub& hub, const Arrival& arrival, const core::Contents& packet, Intake& intake);

// From a host. For each summary in it, the next reply packet asks for the full article (`sendme`).
void read_message_packet(Hub& hub, const Arrival& arrival, const core::Contents& packet, Intake& intake);

// For a reader a message packet, and for a host a reply packet.
std::unique_ptr<Outbox> open_packet(Hub& hub, const hub::Link& link, OutputBatch& batch);

}  // namespace toss::soup_links
