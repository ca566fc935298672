#include "hub/store/links/routes.hpp"

namespace hub {

void Routes::learn(LinkKey link, const core::QwkRoute& route) {
    constexpr std::size_t max_hops = 32, max_pending = 10'000;
    for (std::size_t i = 1; i < std::min(route.hops.size(), max_hops); ++i) {
        pending_[{route.hops[i].str(), link}].hops.assign(route.hops.begin(),
                                                          route.hops.begin() + static_cast<std::ptrdiff_t>(i) + 1);
    }
    if (pending_.size() > max_pending) flush();
}

void Routes::learn(LinkKey link, const core::FidoAddress& address) {
    pending_[{address.str(), link}] = {};
}

std::vector<LearnedRoute> Routes::find(const std::string& address) {
    flush();
    std::vector<LearnedRoute> found;
    for (Rows rows = database_.query("SELECT link, route FROM routes WHERE address = ? AND seen > ? ORDER BY seen DESC",
                                     address, core::Instant(core::now() - lifetime));
         rows.next();)
        found.push_back({rows.get<LinkKey>(0), core::QwkRoute::parse(rows.view(1)).value_or(core::QwkRoute{})});
    return found;
}

void Routes::set_alias(std::string_view alias, const core::Party& party) {
    database_.run("INSERT OR REPLACE INTO aliases VALUES (?, ?, ?, ?)", alias, party.name,
                  core::to_string(party.address), core::now());
}

std::optional<core::Party> Routes::resolve_alias(std::string_view alias) {
    Rows rows = database_.query("SELECT name, address FROM aliases WHERE alias = ?", alias);
    if (!rows.next()) return std::nullopt;
    return core::Party{rows.get<std::string>(0), core::parse_address(rows.view(1))};
}

void Routes::flush() {
    for (const auto& [claim, route] : pending_) {
        // Times are whole seconds, so backdate other links' routes from this second to keep this one the newest.
        database_.run("UPDATE routes SET seen = seen - 1 WHERE address = ? AND link != ? AND seen >= ?", claim.first,
                      claim.second, core::now());
        database_.run("INSERT OR REPLACE INTO routes VALUES (?, ?, ?, ?)", claim.first, claim.second, route.str(),
                      core::now());
    }
    pending_.clear();
}

}  // namespace hub
