// One Fido link's outgoing mail: echomail in bundles, and netmail in bare packets or in the netmail folder.
#pragma once

#include "fido/outbound.hpp"
#include "toss/hub.hpp"
#include "toss/links/fido/bundler.hpp"

namespace toss::fido_links {

// Null while the mailer is busy with the link, or too many files wait for it already.
std::unique_ptr<Outbox> open_link_outbox(Hub& hub, const hub::Link& link, OutputBatch& batch, Serials& serials);

// As Adapter::publish.
bool publish_for_link(const hub::Config& config, const hub::Link& link, hub::Staged& staged);

// Puts a file among a node's, under its .bsy flag. False if the node is busy.
bool publish_in_outbound(const hub::Config& config, const core::Path& stem, fido::Flavour flavour, hub::Staged& staged);

}  // namespace toss::fido_links
