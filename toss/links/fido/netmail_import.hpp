// What happens to a Fido netmail, from a packet or from the netmail folder: it is a GroupMail post, a request to
// a robot, or mail to be routed.
#pragma once

#include "fido/decode.hpp"
#include "toss/import/intake.hpp"
#include "toss/links/fido/sender.hpp"

namespace toss::fido_links {

// The GroupMail conference that the message's ^AAREA kludge names; null if there is none or it is unknown.
const hub::Area* group_of(const Hub& hub, const fido::Decoded& decoded);

// Whether a robot of this hub goes by that name.
bool is_own_robot(const hub::Config& config, std::string_view name);

// The message is moved from.
void import_netmail(Hub& hub, Intake& intake, const Sender& sender, fido::Decoded& decoded);

}  // namespace toss::fido_links
