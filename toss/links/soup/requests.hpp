// Asks a SOUP host for areas, for `link request`.
#pragma once

#include "toss/hub.hpp"

namespace toss::soup_links {

// Within a transaction. The names are the host's newsgroups; the commands leave with the next reply packet.
void request_areas(Hub& hub, const hub::Link& host, const std::vector<std::string>& add,
                   const std::vector<std::string>& drop);

}  // namespace toss::soup_links
