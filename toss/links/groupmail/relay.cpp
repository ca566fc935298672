#include "toss/links/groupmail/relay.hpp"

#include "groupmail/date_file.hpp"

namespace toss {

std::vector<GroupState> group_states(Hub& hub) {
    std::vector<GroupState> states;
    for (const hub::Area& area : hub.roster.areas()) {
        if (!area.groupmail) continue;
        const hub::GroupSettings& group = *area.groupmail;
        const groupmail::DateFile date(hub.config.paths.group_inbound, group.id);
        const char* role = group.top_star       ? "top star"
                           : group.pass_through ? "pass-through"
                           : group.serves_files         ? "holding member"
                                                : "member";
        GroupState& state = states.emplace_back(GroupState{&area, role, date.date()});
        for (const groupmail::GroupFile& file : date.failures()) state.failed.push_back(file.name.str());
    }
    return states;
}

}  // namespace toss
