// The numbers by which one link knows the areas: those under its `conferences:`, and the hub's own for the rest.
// An uplink that has such a list carries nothing else, since our numbers would mean other conferences there.
#pragma once

#include <map>

#include "hub/roster.hpp"
#include "toss/hub.hpp"

namespace toss::qwk_links {

class Conferences {
public:
    Conferences(Hub& hub, const hub::Link& link);

    [[nodiscard]] const hub::Area* area(core::Conference conference) const;
    [[nodiscard]] std::optional<core::Conference> number(const hub::Area& area) const;
    // False for an area that the link's list leaves out, even if the hub does not have it yet.
    [[nodiscard]] bool may_carry(const core::AreaTag& tag) const { return !only_listed_ || numbers_.contains(tag); }
    // The error message for an area that has no number on this link.
    [[nodiscard]] std::string no_number_error(const hub::Area& area) const;
    // Where netmail is put: the link's `netmail_conference`, else the one that its CONTROL.DAT named, else 0.
    [[nodiscard]] core::Conference netmail() const;
    [[nodiscard]] bool is_netmail(core::Conference conference) const {
        return (conference == core::Conference{} || conference == netmail()) && area(conference) == nullptr;
    }
    // Within a transaction: an uplink's CONTROL.DAT has this on line 9.
    void learn_netmail(core::Conference conference);

private:
    const hub::Roster& roster_;
    hub::Notes& notes_;
    const hub::Link& link_;
    const std::map<core::Conference, core::AreaTag>& listed_;
    std::map<core::AreaTag, core::Conference> numbers_;
    bool only_listed_;
};

}  // namespace toss::qwk_links
