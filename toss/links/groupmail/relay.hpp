// How each GroupMail conference stands, for `status`.
#pragma once

#include "toss/hub.hpp"

namespace toss {

struct GroupState {
    const hub::Area* area = nullptr;
    std::string role;                   // "top star", "member", "holding member" or "pass-through"
    std::optional<core::Instant> date;  // of the newest file that was processed or published
    std::vector<std::string> failed;    // the files that keep the date from going on
};

std::vector<GroupState> group_states(Hub& hub);

}  // namespace toss
