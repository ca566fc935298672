// Chooses the link for a netmail, whatever network it came from and is bound for. Only the delivery rules use it.
#pragma once

#include "toss/hub.hpp"

namespace toss {

// A local control line on netmail that the sysop wants sent straight to its addressee. Its value is the flavour.
inline constexpr std::string_view unrouted_control = "Flavour";

struct Route {
    const hub::Link* link = nullptr;  // null: there is none
    core::Party to;                   // UTF-8; a QWK route begins with the link; no address if it is local
    std::string why_not;
};

// `queued_for` is LinkKey::hub for netmail that is in no queue. Nothing is routed back to its source.
Route find_route(Hub& hub, const hub::StoredMessage& netmail, hub::LinkKey queued_for);

// Whether the netmail is addressed to a link that has left the configuration, and the given route does not lead to the
// same system or person under another name. The route must have a link.
bool is_for_absent_link(Hub& hub, const hub::StoredMessage& netmail, hub::LinkKey absent, const Route& route);

}  // namespace toss
