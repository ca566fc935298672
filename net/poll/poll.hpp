// `qwkhub poll`: calls links' hosts, all at once. Each call packs, sends one packet, fetches one and tosses it.
#pragma once

#include "toss/report.hpp"

namespace net {

// The links have a url. It takes the lock itself, and never holds it while on the network. A call that fails is that
// link's trouble in the report, and its packet stays for the next poll.
void poll(toss::Hub& hub, toss::Report& report, const std::vector<const hub::Link*>& links);

}  // namespace net
