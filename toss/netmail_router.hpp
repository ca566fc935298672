// Chooses the link for a netmail, whatever network it came from and is bound for.
#pragma once

#include "toss/hub.hpp"

namespace toss {

struct Way {
    const hub::Link* link = nullptr;  // null: there is none
    core::Party to;                   // UTF-8; a QWK route begins with the link; no address once it has arrived
    std::string why_not;
};

// `to` is in UTF-8. `source` is null for mail from the hub itself; nothing is routed back to it.
Way find_way(Hub& hub, core::Party to, const hub::Link* source);

// The name under which an author from another network writes into Fido, so that a reply to it at our address finds
// its way back: Name@NODE, within Fido's 35 bytes.
std::string fido_alias(const core::Party& author);

}  // namespace toss
