// Converts a Fido link's configuration to the settings that the fido/ library takes.
#pragma once

#include "fido/decode.hpp"
#include "fido/encode.hpp"
#include "fido/outbound.hpp"
#include "toss/hub.hpp"

namespace toss::fido_links {

fido::Outbound outbound_of(const hub::Config& config);
core::Path outbound_stem(const hub::Config& config, const hub::Link& link);
core::Path outbound_stem(const hub::Config& config, const core::FidoAddress& node);
fido::Flavour flavour_of(const hub::Link& link);

// How mail is written for the link. Style::own is the address that it knows us by.
fido::Style style_for(const hub::Config& config, const hub::Link& link);
// The same for an address that is not a link.
fido::Style style_for(const hub::Config& config, const core::FidoAddress& address);
// The character set and zone to assume for incoming mail that does not state them; `link` may be null.
fido::Assumptions assumptions_for(const hub::Config& config, const hub::Link* link);

// The one that the link chose by AreaFix, else the configured one.
core::Archiver archiver_for(Hub& hub, const hub::Link& link);
void choose_archiver(Hub& hub, const hub::Link& link, core::Archiver archiver);

}  // namespace toss::fido_links
