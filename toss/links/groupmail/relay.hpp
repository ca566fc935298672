// GroupMail's rules. A conference is an area with a `groupmail:` key. Posts go as netmail to its top star (the system
// at the root of the conference), and come back in group files, which members fetch by file request.
#pragma once

#include "toss/rules/relay.hpp"

namespace toss::group_links {

// The conference with that GroupMail ID; null if there is none.
const hub::Area* conference(const hub::Roster& roster, const core::GroupId& id);

}  // namespace toss::group_links
