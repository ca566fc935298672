// Door commands that the hub sends to its own uplink.
#pragma once

#include "toss/hub.hpp"
#include "toss/links/adapter.hpp"

namespace toss::qwk_links {

// Queues an ADD, a DROP or a RESET for each area, which is named by its tag or by the uplink's conference number.
// As Adapter::request_areas.
std::vector<std::string> send_door_commands(Hub& hub, const hub::Link& link, const AreaRequest& request);

// The conference that such a queued command must be posted in; null for any other message.
std::optional<core::Conference> requested_conference(const core::Message& message);

}  // namespace toss::qwk_links
