// Gives the messages of one link's QWK or REP to the intake.
#pragma once

#include "toss/links/adapter.hpp"

namespace toss::qwk_links {

// Throws BadInput if it is not a packet, is a QWK where a REP is expected or the reverse, or has the wrong BBS ID.
void import_packet(Hub& hub, const Arrival& arrival, const core::Contents& contents, Intake& intake);

}  // namespace toss::qwk_links
