// A queued message as Fido netmail.
#pragma once

#include "fido/encode.hpp"
#include "toss/export/outbox.hpp"

namespace toss::fido_links {

struct OutgoingNetmail {
    fido::NetmailEnds ends;
    fido::Encoded encoded;
};

// `style.own` is the sender of whatever has no Fido address of its own. Mail for this hub is addressed to it.
OutgoingNetmail as_netmail(const hub::Config& config, const core::Message& message, const fido::Style& style,
                           std::optional<core::Instant> via);

// A post on its way up to the top star.
OutgoingNetmail as_group_netmail(const core::Message& message, const hub::Area& area, const hub::Link& uplink,
                                 const fido::Style& style, std::optional<core::Instant> via);

// Whether it is ours, or what stands for ours on a hub that has no Fido address.
bool is_this_hub(const hub::Config& config, const core::FidoAddress& address);

}  // namespace toss::fido_links
