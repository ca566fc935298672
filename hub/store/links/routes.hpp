// Return routes learned from incoming mail, and the aliases of netmail authors.
#pragma once

#include <map>

#include "core/mail/address.hpp"
#include "hub/config/keys.hpp"
#include "hub/store/database/database.hpp"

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

    // Learns a route to each system on `route` (which begins with `link`): the hops up to that system.
    void learn(LinkKey link, const core::QwkRoute& route);
    // Mail from this address came over a link that is not Fido.
    void learn(LinkKey link, const core::FidoAddress& address);
    // The routes learned within `lifetime`, one for each link, newest first.
    std::vector<LearnedRoute> to(const core::QwkId& id) { return find(id.str()); }
    std::vector<LearnedRoute> to(const core::FidoAddress& address) { return find(address.str()); }

    // An alias is the sender name given to netmail that is gated into Fido; it lets a reply find the real author.
    // All UTF-8. `maintain` deletes an alias that no outgoing netmail has used for `alias_lifetime`.
    void set_alias(std::string_view alias, const core::Party& party);
    std::optional<core::Party> resolve_alias(std::string_view alias);

    void flush();
    void roll_back() { pending_.clear(); }

private:
    std::vector<LearnedRoute> find(const std::string& address);

    std::map<std::pair<std::string, LinkKey>, core::QwkRoute> pending_;
};

}  // namespace hub
