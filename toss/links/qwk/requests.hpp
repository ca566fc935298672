// Door commands that the hub sends to its own uplink.
#pragma once

#include "toss/hub.hpp"

namespace toss::qwk_links {

// Queues an ADD or a DROP for each, within the caller's transaction. Each is an area's tag or the uplink's conference
// number. Throws UsageError if the link has no number for an area.
void send_door_commands(Hub& hub, const hub::Link& link, const std::vector<std::string>& add,
                        const std::vector<std::string>& drop);

// The conference that such a queued command must be posted in; null for any other message.
std::optional<core::Conference> requested_conference(const core::Message& message);

}  // namespace toss::qwk_links
