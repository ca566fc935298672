#include "toss/netmail_router.hpp"

#include "core/fingerprint.hpp"

namespace toss {
namespace {

class NetmailRouter {
public:
    NetmailRouter(Hub& hub, const hub::Link* source) : hub_(hub), roster_(hub.roster), source_(source) {}

    Way route(core::Party to) {
        // Each address of ours that is peeled off may bare another in the name.
        while (peel_own_address(to) && !std::holds_alternative<std::monostate>(to.address)) continue;
        Way way = std::visit([&](const auto& address) { return this->way_to(to.name, address); }, to.address);
        if (way.link != nullptr && way.link == source_ && !way.link->is_reader() && !way.link->is_built_in() &&
            !is_its_own(way)) {
            return {nullptr, to,
                    fmt::format("the only way to {} leads back to {}, which sent it here", core::to_string(to.address),
                                source_->name)};
        }
        if (way.link == nullptr && way.why_not.empty())
            way.why_not = fmt::format("{} knows no route to {}", hub_.config.hub.id, core::to_string(to.address));
        return way;
    }

private:
    // Mail that a system addresses to itself, or to its point, may go back to it.
    static bool is_its_own(const Way& way) {
        const auto* fido = std::get_if<core::FidoAddress>(&way.to.address);
        const auto* route = std::get_if<core::QwkRoute>(&way.to.address);
        return (fido != nullptr && fido->boss() == way.link->address.boss()) ||
               (route != nullptr && route->hops.size() == 1);
    }

    bool peel_own_address(core::Party& to) {
        if (auto* route = std::get_if<core::QwkRoute>(&to.address)) {
            const auto ours = std::find(route->hops.rbegin(), route->hops.rend(), hub_.config.hub.id);
            route->hops.erase(route->hops.begin(), ours.base());
            if (!route->hops.empty()) return false;
        } else if (const auto* fido = std::get_if<core::FidoAddress>(&to.address)) {
            if (!hub_.config.hub.owns(*fido)) return false;
            if (auto author = hub_.store.routes.behind_alias(to.name)) {
                to = std::move(*author);
                is_reply_ = true;
                return true;
            }
        } else if (std::holds_alternative<core::EmailAddress>(to.address)) {
            return false;
        }
        to = core::Party::parse(to.name);
        return true;
    }

    template <class Test>
    [[nodiscard]] const hub::Link* first_link(const Test& test) const {
        const auto found = std::find_if(roster_.links().begin(), roster_.links().end(), test);
        return found == roster_.links().end() ? nullptr : &*found;
    }

    [[nodiscard]] const hub::Link* qwk_system(const core::QwkId& id) const {
        const hub::Link* link = roster_.link(core::LinkName(id.str()));
        return link != nullptr && link->is_qwk_system() ? link : nullptr;
    }

    // The one that says so, else the only QWK uplink.
    [[nodiscard]] const hub::Link* default_uplink() const {
        const auto is_uplink = [](const hub::Link& link) { return link.type == hub::LinkType::qwk_hub; };
        const hub::Link* chosen =
            first_link([&](const hub::Link& link) { return is_uplink(link) && link.default_route; });
        if (chosen == nullptr && std::count_if(roster_.links().begin(), roster_.links().end(), is_uplink) == 1)
            chosen = first_link(is_uplink);
        return chosen == source_ ? nullptr : chosen;
    }

    Way way_to(const std::string& name, std::monostate /*here*/) {
        const std::string& user = core::same(name, "sysop") ? hub_.config.hub.sysop : name;
        const hub::Link* reader =
            first_link([&](const hub::Link& link) { return link.is_reader() && core::same(link.user, user); });
        if (reader != nullptr) return {reader, {reader->user, {}}};
        return {&roster_.built_in(hub::LinkType::netmail_folder), {name, {}}};
    }

    Way way_to(const std::string& name, const core::QwkRoute& route) {
        if (const hub::Link* last = qwk_system(route.hops.back()))
            return {last, {name, core::QwkRoute{{route.hops.back()}}}};
        if (const hub::Link* first = qwk_system(route.hops.front())) return {first, {name, route}};
        for (auto hop = route.hops.begin(); hop != route.hops.end(); ++hop) {
            auto learned = hub_.store.routes.to(*hop);
            const hub::Link* link = learned ? roster_.link(learned->link) : nullptr;
            if (link == nullptr || link == source_) continue;
            learned->route.hops.insert(learned->route.hops.end(), hop + 1, route.hops.end());
            return {link, {name, learned->route}};
        }
        const hub::Link* uplink = default_uplink();
        if (uplink == nullptr) return {};
        core::QwkRoute onward = route;
        onward.hops.insert(onward.hops.begin(), uplink->qwk_id());
        return {uplink, {name, onward}};
    }

    Way way_to(const std::string& name, const core::FidoAddress& address) {
        const hub::Link* link = roster_.link(address);
        if (link == nullptr && hub_.config.hub.owns(address.boss()))
            return {nullptr, {}, fmt::format("{} has no point {}", address.boss().str(), address.point)};
        if (link == nullptr) link = roster_.link(address.boss());
        if (link == nullptr) link = by_pattern(address);
        if (link == nullptr) {
            const auto learned = hub_.store.routes.to(address);
            link = learned ? roster_.link(learned->link) : nullptr;
        }
        // A mailer that reads the folder does its own routing.
        const bool mailer_routes = hub_.config.fido.mailer == hub::Mailer::msg && !hub_.config.hub.addresses.empty();
        if (mailer_routes && (link == nullptr || link->type == hub::LinkType::fido))
            link = &roster_.built_in(hub::LinkType::netmail_folder);
        return {link != nullptr ? link : default_uplink(), {name, address}};
    }

    Way way_to(const std::string& name, const core::EmailAddress& address) {
        const hub::Link* link =
            first_link([&](const hub::Link& each) { return each.is_reader() && core::same(each.email, address.text); });
        if (link != nullptr) return {link, {link->user, {}}};
        // Only for the hub's own people and for replies: it is no open relay.
        if (source_ != nullptr && !source_->is_reader() && !source_->is_built_in() && !is_reply_) {
            return {nullptr, {}, fmt::format("{} does not relay Internet mail for other systems", hub_.config.hub.id)};
        }
        if (!hub_.config.soup.sendmail.empty()) return {&roster_.built_in(hub::LinkType::sendmail), {name, address}};
        link = first_link(
            [](const hub::Link& each) { return each.type == hub::LinkType::soup_host && each.default_route; });
        return {link,
                {name, address},
                link != nullptr ? "" : fmt::format("{} does not send Internet mail", hub_.config.hub.id)};
    }

    // The most precise pattern wins, then the first.
    [[nodiscard]] const hub::Link* by_pattern(const core::FidoAddress& address) const {
        const hub::Link* best = nullptr;
        std::size_t precision = 0;
        for (const hub::Link& link : roster_.links()) {
            for (const hub::RoutePattern& pattern : link.routes) {
                if (!pattern.matches(address) || (best != nullptr && pattern.precision() <= precision)) continue;
                best = &link;
                precision = pattern.precision();
            }
        }
        return best;
    }

    Hub& hub_;
    const hub::Roster& roster_;
    const hub::Link* source_;
    bool is_reply_ = false;
};

}  // namespace

Way find_way(Hub& hub, core::Party to, const hub::Link* source) {
    return NetmailRouter(hub, source).route(std::move(to));
}

std::string fido_alias(const core::Party& author) {
    constexpr std::size_t longest = 35;
    const auto* route = std::get_if<core::QwkRoute>(&author.address);
    std::string alias =
        route != nullptr && !route->hops.empty() ? fmt::format("{}@{}", author.name, route->hops.back()) : author.str();
    if (alias.size() <= longest && core::is_ascii(alias)) return alias;
    // It must come back unchanged through any character set, and still tell two long names apart.
    const std::string mark = fmt::format("@{:06X}", static_cast<std::uint64_t>(core::hash_of(alias)) & 0xFFFFFFU);
    return core::convert(author.name, core::Charset::utf8, core::Charset::ascii).substr(0, longest - mark.size()) +
           mark;
}

}  // namespace toss
