// Netmail that the sysop has flagged crash, hold, direct or immediate. It is not routed: it goes in the addressee's own
// outbound file of that flavour, whether or not that system is a link.
#pragma once

#include "fido/decode.hpp"
#include "fido/outbound.hpp"
#include "toss/export/outbox.hpp"
#include "toss/links/fido/netmail_export.hpp"

namespace toss::fido_links {

// Notes in a message from the sysop's editor what its attributes and its FLAGS kludge ask for.
void keep_flavour(fido::Decoded& decoded);
std::optional<fido::Flavour> flavour_asked_for(const core::Message& message);

// Writes a packet of one netmail for a system that is no link.
void add_direct_packet(const hub::Config& config, OutputBatch& batch, Delivery& delivery,
                       const OutgoingNetmail& netmail, fido::Flavour flavour);
bool is_direct_packet(const hub::Staged& staged);
// As Adapter::publish.
bool publish_direct_packet(const hub::Config& config, hub::Staged& staged);

}  // namespace toss::fido_links
