// What the configuration means for a Fido link, in the codec's terms.
#pragma once

#include "fido/decode.hpp"
#include "fido/encode.hpp"
#include "fido/outbound.hpp"
#include "toss/hub.hpp"

namespace toss::fido_links {

fido::Outbound outbound_of(const hub::Config& config);
core::Path outbound_stem(const hub::Config& config, const hub::Link& link);
fido::Flavour flavour_of(const hub::Link& link);

// How mail is written for the link; `own` is the address that it knows us by.
fido::Style style_for(const hub::Config& config, const hub::Link& link);
// Likewise for a system that is no link.
fido::Style style_for(const hub::Config& config, const core::FidoAddress& address);
// How its mail is read; `link` may be null.
fido::Assumptions assumptions_for(const hub::Config& config, const hub::Link* link);

// The one that the link chose by AreaFix, else the configured one.
core::Archiver archiver_for(Hub& hub, const hub::Link& link);
void choose_archiver(Hub& hub, const hub::Link& link, core::Archiver archiver);

}  // namespace toss::fido_links
