// The robot by which a Fido link changes what it gets. It never quotes a password and never answers a robot.
#pragma once

#include "toss/import/intake.hpp"

namespace toss::fido_links {

// `carrier` is the link whose packet held the netmail; the asker is its author. False, with nothing done, if it is no
// request but another robot's answer, which the sysop should see.
bool serve_areafix(Hub& hub, Intake& intake, const hub::Link* carrier, const core::Message& request);

}  // namespace toss::fido_links
