// Every area that the hub has ever had, with its key and its QWK conference number. Only the sysop can renumber one.
#pragma once

#include "hub/config/area.hpp"
#include "hub/store/database/database.hpp"

namespace hub {

class AreaTable : Table {
public:
    using Table::Table;

    // Sets `key` and `conference` in each. Throws UsageError if a declared number belongs to another area.
    void enter_declared(std::vector<Area>& areas);
    // Auto-creates an area for incoming mail, within a transaction. A formerly restricted area stays restricted.
    Area create(const core::AreaTag& tag);
    std::vector<Area> created();
    // Within a transaction. Its subscriptions go; its tag stays, so that old mail can be traced.
    void remove(AreaKey area);

    // These also know the areas that have left the configuration.
    std::optional<AreaKey> find(const core::AreaTag& tag);
    std::optional<std::string> tag_of(AreaKey area);
    bool has_conference(const core::AreaTag& tag);
    bool is_assigned(core::Conference conference);
    bool was_declared(AreaKey area);  // and not removed by the sysop since
};

}  // namespace hub
