// The ways back that passing mail has taught us.
#pragma once

#include <map>

#include "core/mail/address.hpp"
#include "hub/store/database/database.hpp"
#include "hub/store/keys.hpp"

namespace hub {

struct LearnedRoute {
    LinkKey link{};
    core::QwkRoute route;  // from that link to the system; empty for a Fido address
};

class Routes : Table {
public:
    static constexpr core::Days lifetime{90};
    static constexpr core::Days alias_lifetime{365};

    using Table::Table;

    // Each system on `route`, which begins with `link`, is reached by the hops before it.
    void learn(LinkKey link, const core::QwkRoute& route);
    // Mail from this address came over a link that is not Fido.
    void learn(LinkKey link, const core::FidoAddress& address);
    // What each link has said within `lifetime`, the latest first.
    std::vector<LearnedRoute> to(const core::QwkId& id) { return find(id.str()); }
    std::vector<LearnedRoute> to(const core::FidoAddress& address) { return find(address.str()); }

    // The name under which someone's netmail entered a Fido network. All UTF-8. `maintain` deletes one that no netmail
    // has left under for `alias_lifetime`.
    void set_alias(std::string_view alias, const core::Party& party);
    std::optional<core::Party> behind_alias(std::string_view alias);

    void flush();
    void roll_back() { pending_.clear(); }

private:
    std::vector<LearnedRoute> find(const std::string& address);

    std::map<std::pair<std::string, LinkKey>, core::QwkRoute> pending_;
};

}  // namespace hub
