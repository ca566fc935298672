#include "toss/rules/netmail_router.hpp"

#include <algorithm>

#include "core/text/spelling.hpp"
#include "hub/config/readers.hpp"
#include "toss/rules/envelopes.hpp"
#include "toss/rules/relay.hpp"

namespace toss {
namespace {

class NetmailRouter {
public:
    NetmailRouter(Hub& hub, const hub::StoredMessage& netmail)
        : hub_(hub),
          roster_(hub.roster),
          envelope_(netmail.envelope),
          source_(unchanged_source(roster_, netmail)),
          is_unrouted_(netmail.message.control(core::Format::local, unrouted_control).has_value()) {}

    Route find() {
        const core::Party& to = envelope_.recipient;
        Route route = std::visit([&](const auto& address) { return this->route_to(to.name, address); }, to.address);
        if (route.link != nullptr && route.link == source_ && !route.link->is_reader() && !route.link->is_built_in() &&
            !is_own_mail(route)) {
            return {nullptr, to,
                    fmt::format("the only way to {} leads back to {}, which sent it here", core::to_string(to.address),
                                source_->name)};
        }
        if (route.link == nullptr && route.why_not.empty())
            route.why_not =
                fmt::format("{} knows no route to {}", hub_.config.identity.id, core::to_string(to.address));
        return route;
    }

private:
    // Mail that a system addresses to itself, or to its point, may go back to it.
    static bool is_own_mail(const Route& route) {
        const auto* fido = std::get_if<core::FidoAddress>(&route.to.address);
        const auto* path = std::get_if<core::QwkRoute>(&route.to.address);
        return (fido != nullptr && route.link->has_fido_address() &&
                fido->boss() == route.link->fido_address().boss()) ||
               (path != nullptr && path->hops.size() == 1);
    }

    template <class Test>
    [[nodiscard]] const hub::Link* first_link(const Test& test) const {
        const auto found = std::find_if(roster_.links().begin(), roster_.links().end(), test);
        return found == roster_.links().end() ? nullptr : &*found;
    }

    [[nodiscard]] const hub::Link* qwk_system(const core::QwkId& id) const {
        const hub::Link* link = roster_.link(core::LinkName(id.str()));
        return link != nullptr && link->has_qwk_id() ? link : nullptr;
    }

    // The QWK uplink with default_route set, else the only QWK uplink. Null if the netmail came from it.
    [[nodiscard]] const hub::Link* default_uplink() const {
        const auto is_uplink = [](const hub::Link& link) { return link.is_uplink() && link.has_qwk_id(); };
        const hub::Link* chosen =
            first_link([&](const hub::Link& link) { return is_uplink(link) && link.default_route; });
        if (chosen == nullptr && std::count_if(roster_.links().begin(), roster_.links().end(), is_uplink) == 1)
            chosen = first_link(is_uplink);
        return chosen == source_ ? nullptr : chosen;
    }

    // The newest learned route whose link's trust_routes equals `is_trusted`. The netmail's source is skipped.
    [[nodiscard]] std::optional<hub::LearnedRoute> latest(const std::vector<hub::LearnedRoute>& claims,
                                                          bool is_trusted) const {
        for (const hub::LearnedRoute& claim : claims) {
            const hub::Link* link = roster_.link(claim.link);
            if (link != nullptr && link != source_ && link->has_qwk_id() && link->trust_routes == is_trusted)
                return claim;
        }
        return std::nullopt;
    }

    [[nodiscard]] Route by_learned_route(const std::string& name, const core::QwkRoute& path, bool is_trusted) const {
        for (auto hop = path.hops.begin(); hop != path.hops.end(); ++hop) {
            auto learned = latest(hub_.store.routes.to(*hop), is_trusted);
            if (!learned) continue;
            learned->route.hops.insert(learned->route.hops.end(), hop + 1, path.hops.end());
            return {roster_.link(learned->link), {name, learned->route}};
        }
        return {};
    }

    Route route_to(const std::string& name, std::monostate /*here*/) {
        const std::string* user =
            hub::user_named(hub_.config, core::iequals(name, "sysop") ? hub_.config.identity.sysop : name);
        if (user == nullptr) return {&roster_.built_in(core::Format::local), {name, {}}};
        return {first_link([&](const hub::Link& link) { return link.is_reader() && link.user == *user; }), {*user, {}}};
    }

    Route route_to(const std::string& name, const core::QwkRoute& path) {
        const hub::Link* first = qwk_system(path.hops.front());
        if (first != nullptr && first != source_) return {first, {name, path}};
        // If the first hop is a former link, the last system may only share its ID with one of our links.
        const bool is_behind_former_link =
            first == nullptr && path.hops.size() > 1 && hub_.store.links.find(core::LinkName(path.hops.front().str()));
        if (const hub::Link* last = is_behind_former_link ? nullptr : qwk_system(path.hops.back()))
            return {last, {name, core::QwkRoute{{path.hops.back()}}}};
        if (first != nullptr) return {first, {name, path}};
        if (Route route = by_learned_route(name, path, true); route.link != nullptr) return route;
        const hub::Link* uplink = default_uplink();
        if (uplink == nullptr) return by_learned_route(name, path, false);
        core::QwkRoute onward = path;
        onward.hops.insert(onward.hops.begin(), uplink->qwk_id());
        return {uplink, {name, onward}};
    }

    Route route_to(const std::string& name, const core::FidoAddress& address) {
        // The address has become one of ours since the mail arrived.
        if (hub_.config.identity.owns(address)) return route_to(name, std::monostate{});
        const hub::Link* link = roster_.link(address);
        if (link == nullptr && hub_.config.identity.owns(address.boss()))
            return {nullptr, {}, fmt::format("{} has no point {}", address.boss().str(), address.point)};
        if (link == nullptr) link = roster_.link(address.boss());
        // The netmail folder's adapter also sends to systems that are no links.
        if (link == nullptr && is_unrouted_) link = &roster_.built_in(core::Format::local);
        if (link == nullptr) link = by_pattern(address);
        const auto learned_link = [&](bool is_trusted) {
            const auto learned = latest(hub_.store.routes.to(address), is_trusted);
            return learned ? roster_.link(learned->link) : nullptr;
        };
        if (link == nullptr) link = learned_link(true);
        // A mailer that reads the folder does its own routing.
        const bool mailer_routes =
            hub_.config.fido.mailer == hub::Mailer::msg && !hub_.config.identity.addresses.empty();
        if (mailer_routes && (link == nullptr || link->has_fido_address()))
            link = &roster_.built_in(core::Format::local);
        if (link == nullptr) link = default_uplink();
        return {link != nullptr ? link : learned_link(false), {name, address}};
    }

    Route route_to(const std::string& name, const core::EmailAddress& address) {
        const hub::Link* link = first_link(
            [&](const hub::Link& each) { return each.is_reader() && core::iequals(each.email, address.text); });
        if (link != nullptr) return {link, {link->user, {}}};
        if (!envelope_.may_send_email)
            return {
                nullptr, {}, fmt::format("{} does not relay Internet mail for other systems", hub_.config.identity.id)};
        if (!hub_.config.soup.sendmail.empty()) return {&roster_.built_in(core::Format::internet), {name, address}};
        link = first_link(
            [](const hub::Link& each) { return each.network() == core::Format::internet && each.default_route; });
        return {link,
                {name, address},
                link != nullptr ? "" : fmt::format("{} does not send Internet mail", hub_.config.identity.id)};
    }

    // The most precise pattern wins, then the first.
    [[nodiscard]] const hub::Link* by_pattern(const core::FidoAddress& address) const {
        const hub::Link* best = nullptr;
        std::size_t specificity = 0;
        for (const hub::Link& link : roster_.links()) {
            for (const hub::RoutePattern& pattern : link.routes) {
                if (!pattern.matches(address) || (best != nullptr && pattern.specificity() <= specificity)) continue;
                best = &link;
                specificity = pattern.specificity();
            }
        }
        return best;
    }

    Hub& hub_;
    const hub::Roster& roster_;
    const hub::Envelope& envelope_;
    const hub::Link* source_;
    bool is_unrouted_;
};

// Whether mail with that address can be given to the link as it stands.
bool can_take(const hub::Link& link, const core::Party& to) {
    if (std::holds_alternative<std::monostate>(to.address))
        return link.is_reader() && core::is_same_name(link.user, to.name);
    if (const auto* path = std::get_if<core::QwkRoute>(&to.address))
        return link.has_qwk_id() && !path->hops.empty() && path->hops.front() == link.qwk_id();
    const bool is_fido = std::holds_alternative<core::FidoAddress>(to.address);
    return link.has_qwk_id() ||
           (!link.is_built_in() && link.network() == (is_fido ? core::Format::fido : core::Format::internet));
}

// A request goes only to the very system that it was written to, since it may hold a password.
bool takes_request(const hub::Link& link, const core::Party& robot) {
    return (link.has_fido_address() || (link.has_qwk_id() && link.is_uplink())) && robot.address == link.address;
}

}  // namespace

Route find_route(Hub& hub, const hub::StoredMessage& netmail, hub::LinkKey queued_for) {
    const hub::Envelope& envelope = netmail.envelope;
    const core::Party& to = envelope.recipient;
    const hub::Link* via = hub.roster.link(envelope.via != hub::LinkKey::hub ? envelope.via : queued_for);
    const bool can_go_via = via != nullptr && can_take(*via, to);
    switch (envelope.routing) {
        case hub::Routing::for_link:
            // Version 1 may have queued it for the netmail folder.
            if (via != nullptr && via->is_built_in() && std::holds_alternative<core::FidoAddress>(to.address))
                via = hub.roster.link(std::get<core::FidoAddress>(to.address));
            if (via != nullptr && takes_request(*via, to)) return {via, to};
            return {nullptr, {}, "it is a request to a system that this link no longer stands for"};
        case hub::Routing::relayed:
            return hub.relay().route(netmail, via);
        case hub::Routing::via_link:
            if (can_go_via) return {via, to};
            break;
        case hub::Routing::by_address:
        case hub::Routing::as_queued:
            break;
    }
    Route route = NetmailRouter(hub, netmail).find();
    return route.link == nullptr && envelope.routing == hub::Routing::as_queued && can_go_via ? Route{via, to} : route;
}

bool is_for_absent_link(Hub& hub, const hub::StoredMessage& netmail, hub::LinkKey absent, const Route& route) {
    const core::Address& address = netmail.envelope.recipient.address;
    if (const auto* path = std::get_if<core::QwkRoute>(&address))
        return path->contains(core::QwkId(hub.roster.name_of(absent)));
    const auto* fido = std::get_if<core::FidoAddress>(&address);
    if (fido == nullptr) return !route.link->is_reader();
    const auto is_its_own = [&](const core::FidoAddress& node) { return *fido == node || fido->boss() == node; };
    const auto last = hub.store.links.last_address_of(absent);
    return last && is_its_own(*last) && route.link->address != core::Address(*last);
}

}  // namespace toss
