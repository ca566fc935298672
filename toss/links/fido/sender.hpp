// Who sent a packet, and how far the sender is trusted.
#pragma once

#include "fido/packet_header.hpp"
#include "toss/hub.hpp"

namespace toss::fido_links {

enum class Trust : std::uint8_t {
    none,     // everything is held
    netmail,  // a stranger's netmail is taken; echomail and robot commands are held
    full,
};

struct Sender {
    const hub::Link* link = nullptr;  // whom it claims to be from, if that is a link
    Trust trust = Trust::none;
    std::string reason;  // why the trust is not full, and what to do
    bool is_this_hub = false;

    // The link if it is authenticated (Trust::full); otherwise null.
    [[nodiscard]] const hub::Link* trusted_link() const { return trust == Trust::full ? link : nullptr; }
};

// Within the import's transaction.
Sender identify_sender(Hub& hub, const fido::PacketHeader& header, bool is_protected);

}  // namespace toss::fido_links
