#include "hub/config/links/link_kind.hpp"

#include "hub/config/links/link.hpp"

namespace hub {

std::span<const LinkKind* const> link_kinds() {
    static constexpr std::array kinds{&qwk_node_kind,       &qwk_hub_kind,       &qwk_reader_kind,
                                      &soup_reader_kind,    &soup_host_kind,     &fido_kind,
                                      &netmail_folder_kind, &group_holding_kind, &sendmail_kind};
    return kinds;
}

std::vector<std::string_view> link_kind_names() {
    std::vector<std::string_view> names;
    for (const LinkKind* kind : link_kinds()) {
        if (kind->role != Role::built_in) names.push_back(kind->name);
    }
    return names;
}

const LinkKind* find_link_kind(std::string_view name) {
    for (const LinkKind* kind : link_kinds()) {
        if (kind->role != Role::built_in && core::iequals(kind->name, name)) return kind;
    }
    return nullptr;
}

const LinkKind& link_kind_for(core::Format network, Role role) {
    for (const LinkKind* kind : link_kinds()) {
        if (kind->network == network && kind->role == role) return *kind;
    }
    throw std::logic_error("no kind of link has that network and role");
}

}  // namespace hub
