// Threads across a link that carries no IDs, where a reply names its parent by message number.
#pragma once

#include "qwk/packet/packet_reader.hpp"
#include "toss/import/intake.hpp"

namespace toss::qwk_links {

// Posts a message from a node or an uplink, with its parent's ID if its reference number tells which that is.
void post_threaded(hub::Store& store, Intake& intake, const hub::Link& link, const hub::Area& area, qwk::Entry& entry);

// The number that an uplink gave to the message with this ID; 0 if it did not come from there.
std::uint32_t number_at_uplink(hub::Store& store, const hub::Link& uplink, hub::AreaKey area, const core::Ids& id);

}  // namespace toss::qwk_links
