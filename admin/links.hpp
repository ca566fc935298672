// Asks an uplink of any kind to start or stop sending areas.
#pragma once

#include "toss/hub.hpp"

namespace admin {

// Within a transaction. The names are tags, a QWK hub's numbers or a SOUP host's newsgroups. The link is subscribed to
// what is added, since that mail would otherwise be held. Returns lines for the sysop; throws UsageError.
std::vector<std::string> request_areas(toss::Hub& hub, const hub::Link& link, const std::vector<std::string>& add,
                                       const std::vector<std::string>& drop);

}  // namespace admin
