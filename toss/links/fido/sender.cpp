#include "toss/links/fido/sender.hpp"

#include <algorithm>

#include "toss/links/fido/passwords.hpp"

namespace toss::fido_links {
namespace {

// Compares zone, net and node. A packet header may lack the zone, and truncates the domain, so that is ignored.
bool matches_node(const core::FidoAddress& stated, const core::FidoAddress& known) {
    return stated.net_node() == known.net_node() && (stated.zone == 0 || stated.zone == known.zone);
}

const hub::Link* sending_link(Hub& hub, const fido::PacketHeader& header) {
    // Only its password can show that such a packet is from the point, and not from its boss.
    for (const hub::Link& link : hub.roster.links()) {
        if (header.possible_point && !header.password.empty() && link.has_fido_address() &&
            matches_node(*header.possible_point, link.fido_address()) &&
            link.fido_address().point == header.possible_point->point &&
            Passwords(hub, link).accepts_packet(header.password))
            return &link;
    }

    const bool has_points = header.type != fido::PacketType::type_2;
    const hub::Link* best = nullptr;
    int best_score = -1;
    for (const hub::Link& link : hub.roster.links()) {
        if (!link.has_fido_address() || !matches_node(header.from, link.fido_address())) continue;
        const bool has_its_point = header.from.point == link.fido_address().point;
        if (!has_its_point && (has_points || link.fido().packet_type != fido::to_string(header.type))) continue;
        const int score = (Passwords(hub, link).accepts_packet(header.password) ? 4 : 0) + (has_its_point ? 2 : 0) +
                          (link.fido_address().domain.starts_with(header.from.domain) ? 1 : 0);
        if (score <= best_score) continue;
        best = &link;
        best_score = score;
    }
    return best;
}

bool matches_this_hub(const Hub& hub, const core::FidoAddress& stated, fido::PacketType type) {
    return std::ranges::any_of(hub.config.identity.addresses, [&](const core::FidoAddress& ours) {
        return matches_node(stated, ours) && (stated.point == ours.point || type == fido::PacketType::type_2);
    });
}

}  // namespace

Sender identify_sender(Hub& hub, const fido::PacketHeader& header, bool is_protected) {
    const hub::Link* link = sending_link(hub, header);
    const bool is_this_hub = link == nullptr && matches_this_hub(hub, header.from, header.type);
    const auto distrusted = [&](Trust trust, std::string reason) {
        return Sender{link, trust, std::move(reason), is_this_hub};
    };

    if (!matches_this_hub(hub, header.to, header.type)) {
        return distrusted(Trust::none,
                          fmt::format("the packet is for {}, which is not in hub.addresses", header.to.str()));
    }
    if (link == nullptr && header.possible_point) {
        return distrusted(Trust::netmail,
                          fmt::format("the packet seems to be from the point {}, but is of type 2, which has no "
                                      "points; give the point a link and a packet_password, or have it send type 2+",
                                      header.possible_point->str()));
    }
    if (link == nullptr) {
        return distrusted(Trust::netmail,
                          fmt::format("{} is not a link; add a Fido link with that address", header.from.str()));
    }
    Passwords passwords(hub, *link);
    const bool needs_none = passwords.accepts_packet("");
    const bool has_password = !header.password.empty() && passwords.accepts_packet(header.password);
    if (needs_none && !has_password && !is_protected) {
        return distrusted(
            Trust::netmail,
            fmt::format("it came to the insecure inbound, and {} has no packet_password; give the link one, "
                        "or a session password in the mailer",
                        link->name));
    }
    passwords.note_packet(header.password);
    if (needs_none || has_password) return {link, Trust::full};
    // A missing password still lets netmail in, because mailers that pack netmail themselves do not set one.
    return distrusted(
        header.password.empty() ? Trust::netmail : Trust::none,
        fmt::format(
            "the packet from {} has {} password; {}", link->fido_address().str(),
            header.password.empty() ? "no" : "the wrong",
            fmt::format(
                fmt::runtime(
                    passwords.is_chosen_by_link(PasswordKind::packet)
                        ? "it chose its own with %PKTPWD, and \"qwkhub link password {} --packet\" sets a new one"
                        : "compare it with the packet_password of {}"),
                link->name)));
}

}  // namespace toss::fido_links
