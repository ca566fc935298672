// The delivery facts that are fixed when a message arrives. They are stored with it and never change, so delivery can
// be decided again at any time. The source link is in MessageInfo::source.
#pragma once

#include "core/mail/message.hpp"
#include "hub/config/keys.hpp"

namespace hub {

// How a netmail's link is chosen. The values are stored; add at the end.
enum class Routing : std::uint8_t {
    by_address,
    via_link,   // by `via` while that link can take it, else by address: an answer goes back the way it came
    for_link,   // to `via` and nowhere else: a request to that link's robot
    relayed,    // someone else's post on its way to the area's relay link (toss/rules/relay.hpp)
    as_queued,  // stored by format version 1: by address, else by the link that it is queued for
};

struct Envelope {
    core::Format network = core::Format::local;  // of the source link; readers and the sysop are local
    std::uint16_t zone = 0;                      // of a Fido source link; 0 if it is not known
    core::Party origin;                          // UTF-8: the author, as far as we trust the source link
    core::Party recipient;                       // UTF-8: of netmail, with the hub's own addresses stripped
    Routing routing = Routing::by_address;
    LinkKey via{};                // see Routing; for a post, the area's relay link when it arrived
    bool may_send_email = false;  // it is from a reader or the sysop, or replies to Internet mail
    bool follows_rescan = false;  // a rescanned copy came first, and went to the readers
    bool was_returned = false;    // it was returned to its author on arrival

    friend bool operator==(const Envelope&, const Envelope&) = default;
};

}  // namespace hub
