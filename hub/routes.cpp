#include "hub/routes.hpp"

namespace hub {

void Routes::learn(LinkKey link, const core::QwkRoute& route) {
    constexpr std::size_t longest_route = 32, most_pending = 10'000;
    for (std::size_t i = 1; i < std::min(route.hops.size(), longest_route); ++i) {
        LearnedRoute& learned = pending_[route.hops[i].str()];
        learned.link = link;
        learned.route.hops.assign(route.hops.begin(), route.hops.begin() + static_cast<std::ptrdiff_t>(i) + 1);
    }
    if (pending_.size() > most_pending) flush();
}

void Routes::learn(LinkKey link, const core::FidoAddress& address) {
    pending_[address.str()] = {link, {}};
}

std::optional<LearnedRoute> Routes::find(const std::string& address) {
    flush();
    Rows rows = database_.query("SELECT link, route FROM routes WHERE address = ? AND seen > ?", address,
                                core::Instant(core::now() - lifetime));
    if (!rows.next()) return std::nullopt;
    return LearnedRoute{rows.get<LinkKey>(0), core::QwkRoute::parse(rows.view(1)).value_or(core::QwkRoute{})};
}

void Routes::set_alias(std::string_view alias, const core::Party& party) {
    database_.run("INSERT OR REPLACE INTO aliases VALUES (?, ?, ?)", alias, party.name, core::to_string(party.address));
}

std::optional<core::Party> Routes::behind_alias(std::string_view alias) {
    Rows rows = database_.query("SELECT name, address FROM aliases WHERE alias = ?", alias);
    if (!rows.next()) return std::nullopt;
    return core::Party{rows.get<std::string>(0), core::parse_address(rows.view(1))};
}

void Routes::flush() {
    for (const auto& [address, learned] : pending_)
        database_.run("INSERT OR REPLACE INTO routes VALUES (?, ?, ?, ?)", address, learned.link, learned.route.str(),
                      core::now());
    pending_.clear();
}

}  // namespace hub
