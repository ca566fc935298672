#include "hub/group_settings.hpp"

#include "hub/fields.hpp"

namespace hub {

GroupSettings read_group_settings(Fields& fields) {
    GroupSettings group;
    fields.need("id").get(group.id);
    fields.read("top_star", group.top_star);
    fields.read("uplink", group.uplink);
    fields.read("hold", group.hold);
    fields.read("pass_through", group.pass_through);
    return group;
}

}  // namespace hub
