// Asks a Fido link's own AreaFix for areas.
#pragma once

#include "toss/hub.hpp"

namespace toss::fido_links {

// Within a transaction. Queues one netmail from the sysop, to whom the answer comes.
// Throws UsageError if the link has no areafix_password.
void request_areas(Hub& hub, const hub::Link& link, const std::vector<std::string>& add,
                   const std::vector<std::string>& drop);

}  // namespace toss::fido_links
