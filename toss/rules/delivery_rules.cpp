#include "toss/rules/delivery_rules.hpp"

#include <algorithm>

#include "core/text/spelling.hpp"
#include "hub/config/readers.hpp"
#include "toss/rules/duplicates.hpp"
#include "toss/rules/envelopes.hpp"
#include "toss/rules/netmail_router.hpp"
#include "toss/rules/relay.hpp"
#include "toss/rules/subscriptions.hpp"

namespace toss {
namespace {

constexpr std::string_view link_is_gone = "the link is no longer configured";

bool is_queued(Occasion occasion) {
    return occasion == Occasion::queued || occasion == Occasion::queued_rescan;
}

bool is_rescan(Occasion occasion) {
    return occasion == Occasion::rescan || occasion == Occasion::queued_rescan;
}

Decision because(Answer answer, std::string_view reason) {
    return {answer, std::string(reason)};
}

}  // namespace

Decision DeliveryRules::decide(const hub::StoredMessage& mail, hub::LinkKey link, Occasion occasion) {
    return mail.area == hub::AreaKey::netmail ? decide_netmail(mail, link, occasion)
                                              : decide_post(mail, link, occasion);
}

std::optional<std::string_view> DeliveryRules::deferral(hub::LinkKey link_key, hub::AreaKey area_key,
                                                        hub::Entry entry) {
    const hub::Link* link = hub_.roster.link(link_key);
    const hub::Area* area = hub_.roster.area(area_key);
    if (link == nullptr) return link_is_gone;
    if (area == nullptr) return "the area is no longer configured";
    const AreaAccess& access = access_.of(*link, *area);
    if (!access.fault.empty()) return access.fault;
    if (entry.is_rescan ? access.may_join : access.receives) return std::nullopt;
    if (!access.possible_mistake.empty()) return access.possible_mistake;
    return std::nullopt;
}

bool DeliveryRules::may_post(const hub::Link& link, const hub::Area& area) const {
    return link.is_built_in() || hub_.roster.may_post(link, area) || hub_.relay().lets_post(link, area) ||
           (Subscriptions(hub_, link).left_at(area) && hub_.roster.may_join(link, area) &&
            !hub_.roster.is_read_only(link, area));
}

Decision DeliveryRules::preview(const hub::Link* source, const core::Party& to) {
    const hub::StoredMessage netmail = with_envelope(hub_, source, hub::AreaKey::netmail, {.to = to});
    return route(netmail);
}

Decision DeliveryRules::decide_post(const hub::StoredMessage& post, hub::LinkKey key, Occasion occasion) {
    const hub::Link* link = hub_.roster.link(key);
    const hub::Area* area = hub_.roster.area(post.area);
    const auto by_relay =
        occasion == Occasion::queued && area != nullptr ? hub_.relay().review(post, *area, key) : std::nullopt;
    // Rerouting also frees mail that is queued for a link which has gone, so it comes before any deferral.
    if (by_relay && by_relay->answer == Answer::reroute) return *by_relay;
    if (is_queued(occasion) || link == nullptr || area == nullptr) {
        if (const auto reason = deferral(key, post.area, {post.key, is_rescan(occasion)}))
            return because(Answer::defer, *reason);
    }
    if (by_relay) return *by_relay;
    const AreaAccess& access = access_.of(*link, *area);
    const bool is_eligible =
        !access.fault.empty() || (is_rescan(occasion) ? access.may_join : access.receives) ||
        (occasion == Occasion::queued && access.may_join && post.number <= Subscriptions(hub_, *link).left_at(*area));
    if (!is_eligible)
        return because(Answer::withhold,
                       access.exclusion.empty() ? "the area is not open to this link" : access.exclusion);
    if (const std::string_view reason = reason_to_withhold(post, *area, *link, access, is_rescan(occasion));
        !reason.empty())
        return because(Answer::withhold, reason);
    if (occasion == Occasion::arrival && access.has_paused && !access.is_relay_link)
        return because(Answer::withhold, "this link has asked for a pause");
    return access.fault.empty() ? Decision{} : because(Answer::defer, access.fault);
}

// Empty if the link may have the post.
std::string_view DeliveryRules::reason_to_withhold(const hub::StoredMessage& post, const hub::Area& area,
                                                   const hub::Link& link, const AreaAccess& access, bool is_rescan) {
    const core::Message& message = post.message;
    if (post.source == link.key && !is_rescan && !(link.is_reader() && access.adapter->wants_own(link)))
        return came_from_this_link;
    if (post.envelope.was_returned) return returned_to_author;
    if (const std::string_view reason = access.is_relay_link ? hub_.relay().refusal(post) : ""; !reason.empty())
        return reason;
    if (link.has_qwk_id() && !message.route.hops.empty() && message.route.contains(link.qwk_id()))
        return "this link is on its route";
    // A relay link needs the post even if it has seen it as echomail.
    if (!is_rescan && !access.is_relay_link && is_in_seen_by(post, link)) return "this link is in its SEEN-BY";
    if (message.is_private && !may_see_private(post, link, access)) return "it is private";
    if (is_rescan) {
        if (post.number <= area.closed_through && !link.areas.names(area) && !link.read_only.names(area))
            return "it is from before the restricted area was removed";
        if (message.is_rescanned && has_ordinary_copy(hub_, post)) return "a later copy stands for this rescanned one";
    }
    if (link.is_reader()) {
        if (post.envelope.follows_rescan && !is_rescan) return "a rescanned copy went to the readers before it";
    } else {
        if (message.format == core::Format::qwk && core::istarts_with(message.subject, "NE:"))
            return "its subject begins with NE:";
        if (message.is_rescanned && !is_rescan) return "it was rescanned to this hub";
        const core::Format network = post.envelope.network;
        if (!area.gate && network != core::Format::local && network != link.network())
            return "the area has gate: false";
    }
    return access.adapter->refusal(link, post, is_rescan);
}

bool DeliveryRules::is_in_seen_by(const hub::StoredMessage& post, const hub::Link& link) const {
    if (!link.has_fido_address() || link.fido_address().point != 0) return false;
    // SEEN-BY has no zones: its numbers are those of the zone that it came from.
    const std::uint16_t zone = source_zone(hub_.roster, post);
    if (zone != 0 && zone != link.fido_address().zone && !hub_.config.fido.zone_blind) return false;
    return std::ranges::find(post.message.seen_by, link.fido_address().net_node()) != post.message.seen_by.end();
}

bool DeliveryRules::may_see_private(const hub::StoredMessage& post, const hub::Link& link,
                                    const AreaAccess& access) const {
    if (link.has_qwk_id()) return true;
    // Echomail keeps its private bit between Fido systems. A relayed post does not.
    if (link.has_fido_address()) return post.envelope.network == core::Format::fido && !access.is_relay_link;
    if (!link.is_reader()) return false;
    const bool is_own_mail = post.source == link.key && post.envelope.network == core::Format::local &&
                             core::is_same_name(post.envelope.origin.name, link.user);
    return is_own_mail || hub::is_addressed_to(hub_.config, post.message, link);
}

Decision DeliveryRules::decide_netmail(const hub::StoredMessage& netmail, hub::LinkKey key, Occasion occasion) {
    const hub::Link* link = hub_.roster.link(key);
    Route route = find_route(hub_, netmail, key);
    if (link != nullptr && route.link == link) {
        const std::string_view refusal = hub_.adapter_for(*link).refusal(*link, netmail, is_rescan(occasion));
        return refusal.empty() ? Decision{Answer::send, {}, link, std::move(route.to)}
                               : because(Answer::withhold, refusal);
    }
    // A link that has left the configuration may come back, so its own mail waits. Only transit mail is rerouted.
    if (link == nullptr && key != hub::LinkKey::hub &&
        (is_rescan(occasion) || route.link == nullptr || is_for_absent_link(hub_, netmail, key, route)))
        return because(Answer::defer, link_is_gone);
    if (is_rescan(occasion)) return because(Answer::withhold, "it is not for this link");
    if (route.link != nullptr)
        return {Answer::reroute, fmt::format("its way is now by {}", route.link->name), route.link,
                std::move(route.to)};
    return because(netmail.envelope.routing == hub::Routing::for_link ? Answer::withhold : Answer::bounce,
                   route.why_not);
}

}  // namespace toss
