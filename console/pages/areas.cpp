#include "console/pages/pages.hpp"
#include "console/pages/parts.hpp"

namespace console {

Page areas_page(toss::Hub& hub) {
    Records rows;
    for (const admin::AreaStatus& status : admin::area_statuses(hub)) {
        const hub::Area& area = *status.area;
        rows.push_back({{"tag", area.tag.str()},
                        {"href", area_href(area.tag.str())},
                        {"about", area.title != area.tag.str() ? area.title : ""},
                        {"conference", std::to_string(core::number(area.number()))},
                        {"is_restricted", area.restricted},
                        {"is_gated", area.gate},
                        {"is_group", area.groupmail.has_value()},
                        {"subscribers", grouped(status.subscribers.size())},
                        {"count", grouped(status.messages)},
                        {"newest", ago(status.newest)}});
    }
    return {areas_tab,
            "Areas",
            "areas.html",
            {{"area_count", counted(rows.size(), "area")},
             {"netmail_href", area_href(hub::netmail_label)},
             {"areas", std::move(rows)}}};
}

}  // namespace console
