#include "toss/links/groupmail/failures.hpp"

#include "groupmail/date_file.hpp"

namespace toss::group_links {

std::vector<Failure> failures(Hub& hub) {
    std::vector<Failure> found;
    for (const hub::Area& area : hub.roster.areas()) {
        if (!area.groupmail) continue;
        for (const auto& marker : groupmail::DateFile(hub.config.paths.group_inbound, area.groupmail->id).failures()) {
            found.push_back({marker.name, marker.stamp()});
        }
    }
    if (found.empty()) return found;
    for (const hub::HeldKey key : hub.store.held.keys()) {
        const auto held = hub.store.held.find(key);
        if (!held || held->role != inbound_role) continue;
        for (Failure& failure : found) {
            if (groupmail::FileName::parse(held->name) == failure.name) failure.held = held;
        }
    }
    return found;
}

}  // namespace toss::group_links
