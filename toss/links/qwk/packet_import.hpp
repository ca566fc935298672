// Gives the messages of one link's QWK or REP to the intake.
#pragma once

#include "toss/links/adapter.hpp"

namespace toss::qwk_links {

// Throws BadInput if it is no packet, of the wrong kind, or made for or by another system.
void import_packet(Hub& hub, const Arrival& arrival, const core::Contents& contents, Intake& intake);

}  // namespace toss::qwk_links
