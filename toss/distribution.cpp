#include "toss/distribution.hpp"

#include <array>

#include "toss/adapter.hpp"

namespace toss {
namespace {

// The kind of network that a link leads to. Readers are on the hub, and belong to none.
core::Format network_of(const hub::Link* link) {
    if (link == nullptr || link->is_reader() || link->type == hub::LinkType::netmail_folder) return core::Format::local;
    if (link->is_qwk_system()) return core::Format::qwk;
    return link->type == hub::LinkType::soup_host ? core::Format::internet : core::Format::fido;
}

}  // namespace

std::string_view to_string(Withheld reason) {
    constexpr std::array<std::string_view, 8> texts{"it came from this link",      "this link is on its route",
                                                    "this link is in its SEEN-BY", "it is private",
                                                    "its subject begins with NE:", "it was rescanned to this hub",
                                                    "the area has gate: false",    "this link cannot carry it"};
    return texts.at(static_cast<std::size_t>(reason));
}

Distribution::Distribution(const Hub& hub, const hub::Area& area, const core::Message& message, const hub::Link* source)
    : hub_(hub), area_(area), message_(message), source_(source), seen_by_(message.seen_by) {
    std::sort(seen_by_.begin(), seen_by_.end());
}

std::optional<Withheld> Distribution::withheld_from(const hub::Link& link, bool is_rescan) const {
    const Adapter& adapter = hub_.adapter_for(link);
    if (&link == source_ && !is_rescan && !(link.is_reader() && adapter.wants_own(link))) return Withheld::source;
    if (link.is_qwk_system() && !message_.route.hops.empty() && message_.route.contains(link.qwk_id()))
        return Withheld::on_route;
    if (!is_rescan && is_in_seen_by(link)) return Withheld::in_seen_by;
    if (message_.is_private && !may_see_private(link)) return Withheld::is_private;
    if (!link.is_reader()) {
        if (core::starts_with(message_.subject, "NE:")) return Withheld::not_echoed;
        if (message_.is_rescanned && !is_rescan) return Withheld::rescanned;
        const core::Format from = network_of(source_);
        if (!area_.gate && from != core::Format::local && from != network_of(&link)) return Withheld::no_gate;
    }
    if (!adapter.carries(link, area_, message_)) return Withheld::cannot_carry;
    return std::nullopt;
}

bool Distribution::is_in_seen_by(const hub::Link& link) const {
    if (link.type != hub::LinkType::fido || link.address.point != 0) return false;
    // GroupMail goes up whoever has seen it as echomail.
    if (area_.groupmail && area_.groupmail->uplink == link.name) return false;
    // SEEN-BY has no zones: its numbers are those of the zone that it came from.
    if (source_ != nullptr && source_->type == hub::LinkType::fido && source_->address.zone != link.address.zone &&
        !hub_.config.fido.zone_blind)
        return false;
    return std::binary_search(seen_by_.begin(), seen_by_.end(), link.address.net_node());
}

bool Distribution::may_see_private(const hub::Link& link) const {
    if (link.is_qwk_system()) return true;
    return link.is_reader() && (&link == source_ || message_.is_for(link.user));
}

std::optional<std::string> find_loop(const hub::Identity& hub, const core::Message& message, const hub::Link* source) {
    if (message.route.contains(hub.id)) return fmt::format("its route {} holds this hub's ID", message.route.str());
    // A point may put its boss in PATH, and a boss's number stands for our own if we are a point.
    if (source == nullptr || source->type != hub::LinkType::fido || source->address.point != 0 || message.is_rescanned)
        return std::nullopt;
    for (const core::FidoAddress& ours : hub.addresses) {
        if (ours.point != 0 || ours.zone != source->address.zone) continue;
        if (std::find(message.path.begin(), message.path.end(), ours.net_node()) != message.path.end())
            return fmt::format("its PATH holds this hub's address {}", ours.str());
    }
    return std::nullopt;
}

}  // namespace toss
