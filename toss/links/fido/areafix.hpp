// AreaFix, the robot with which a Fido link manages its subscriptions. It never quotes a password or answers a robot.
#pragma once

#include "toss/import/intake.hpp"

namespace toss::fido_links {

// `carrier` is the link whose packet held the netmail; the request applies to the link at its From address. Returns
// false, with nothing done, if it is not a request but another robot's answer, which the sysop should see.
bool serve_areafix(Hub& hub, Intake& intake, const hub::Link* carrier, const core::Message& request);

}  // namespace toss::fido_links
