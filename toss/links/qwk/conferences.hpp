// The numbers by which one link knows the areas: those under its `conferences:`, and the hub's own for the rest.
// An uplink that has such a list carries nothing else, since our numbers would mean other conferences there.
#pragma once

#include <map>

#include "hub/roster.hpp"

namespace toss::qwk_links {

inline constexpr core::Conference netmail_conference{0};

class Conferences {
public:
    Conferences(const hub::Roster& roster, const hub::Link& link);

    [[nodiscard]] const hub::Area* area(core::Conference conference) const;
    [[nodiscard]] std::optional<core::Conference> number(const hub::Area& area) const;
    // False for an area that the link's list leaves out, even if the hub does not have it yet.
    [[nodiscard]] bool may_carry(const core::AreaTag& tag) const { return !only_listed_ || numbers_.contains(tag); }
    // The error message for an area that has no number on this link.
    [[nodiscard]] std::string no_number_error(const hub::Area& area) const;
    [[nodiscard]] bool is_netmail(core::Conference conference) const {
        return conference == netmail_conference && area(conference) == nullptr;
    }

private:
    const hub::Roster& roster_;
    const hub::Link& link_;
    const std::map<core::Conference, core::AreaTag>& listed_;
    std::map<core::AreaTag, core::Conference> numbers_;
    bool only_listed_;
};

}  // namespace toss::qwk_links
