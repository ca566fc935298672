// The keys under an area's `groupmail:`.
#pragma once

#include "core/names.hpp"

namespace hub {

class Fields;

struct GroupSettings {
    core::GroupId id;
    bool top_star = false;
    std::optional<core::LinkName> uplink;  // a Fido link; every member has one
    bool hold = false;
    bool pass_through = false;
};

GroupSettings read_group_settings(Fields& fields);

}  // namespace hub
