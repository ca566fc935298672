#include "toss/links/fido/netmail_export.hpp"

#include "fido/gate.hpp"
#include "fido/kludge.hpp"

namespace toss::fido_links {

namespace {

// A robot answers from the address that was asked, and its MSGID says the same.
core::FidoAddress msgid_address_for(const hub::Config& config, const core::Message& message, const fido::Style& style) {
    const auto* from = std::get_if<core::FidoAddress>(&message.from.address);
    return message.format != core::Format::fido && from != nullptr && config.identity.owns(*from) ? *from : style.own;
}

}  // namespace

bool is_this_hub(const hub::Config& config, const core::FidoAddress& address) {
    return config.identity.owns(address) || (config.identity.addresses.empty() && address == core::FidoAddress{});
}

OutgoingNetmail as_netmail(const hub::Config& config, const core::Message& message, const fido::Style& style,
                           std::optional<core::Instant> via) {
    OutgoingNetmail netmail{{style.own, style.own}};
    if (const auto* from = std::get_if<core::FidoAddress>(&message.from.address)) netmail.ends.from = *from;
    if (const auto* to = std::get_if<core::FidoAddress>(&message.to.address)) {
        netmail.ends.to = *to;
    } else if (fido::NetmailEnds stated;
               fido::apply_addressing(message, stated.from, stated.to) && config.identity.owns(stated.to)) {
        netmail.ends.to = stated.to;
    }
    fido::Style own_style = style;
    own_style.own = msgid_address_for(config, message, style);
    fido::encode_netmail(message, netmail.ends, via, own_style, netmail.encoded);
    return netmail;
}

OutgoingNetmail as_group_netmail(const core::Message& message, const hub::Area& area, const hub::Link& uplink,
                                 const fido::Style& style, std::optional<core::Instant> via) {
    OutgoingNetmail netmail{{style.own, uplink.fido_address()}};
    fido::encode_group_netmail(message, area.groupmail.value().id, netmail.ends, via, style, netmail.encoded);
    return netmail;
}

// The alias is Name@ORIGIN, at most 35 bytes. For QWK mail relayed by a link it is Name@LINK/ORIGIN, unless the link
// has trust_routes and ORIGIN is not the ID of this hub or of one of its links.
std::string NetmailGate::alias_of(const hub::StoredMessage& netmail) const {
    constexpr std::size_t longest = 35;
    const core::Party& author = netmail.envelope.origin;
    std::string alias = author.str(), link_part;
    if (const auto* route = std::get_if<core::QwkRoute>(&author.address); route != nullptr && !route->hops.empty()) {
        const core::QwkId &first = route->hops.front(), &origin = route->hops.back();
        const hub::Link* source = hub_.roster.link(netmail.source);
        const bool is_trusted = source != nullptr && source->trust_routes && origin != hub_.config.identity.id &&
                                hub_.roster.link(core::LinkName(origin.str())) == nullptr;
        link_part = is_trusted ? "" : first.str() + '/';
        alias = fmt::format("{}@{}{}", author.name, route->hops.size() > 1 ? link_part : "", origin);
    }
    if (alias.size() <= longest && core::is_ascii(alias)) return alias;
    // Too long or not ASCII: use a shortened ASCII name, which survives any character set, and a hash for uniqueness.
    const std::string mark =
        fmt::format("@{}{:06X}", link_part, static_cast<std::uint64_t>(core::hash_of(alias)) & 0xFFFFFFU);
    return core::convert(author.name, core::Charset::utf8, core::Charset::ascii).substr(0, longest - mark.size()) +
           mark;
}

OutgoingNetmail NetmailGate::encode(const hub::StoredMessage& netmail, const fido::Style& style,
                                    std::optional<core::Instant> via) {
    core::Message message = netmail.message;
    const core::Address& address = netmail.envelope.origin.address;
    if (std::holds_alternative<core::QwkRoute>(address) || std::holds_alternative<core::EmailAddress>(address)) {
        message.from = {alias_of(netmail), {}};
        aliases_[message.from.name] = netmail.envelope.origin;
        // Some readers send the answer to the address in the MSGID, so that must be ours too.
        message.id = {message.id.as_internet(), {}};
    }
    if (message.format != core::Format::fido && message.id.fido.empty())
        msgids_.emplace_back(netmail.key, hub::hash_of_id(fido::netmail_msgid(
                                              msgid_address_for(hub_.config, message, style), message.id.internet)));
    return as_netmail(hub_.config, message, style, via);
}

void NetmailGate::commit() {
    for (const auto& [alias, author] : aliases_) hub_.store.routes.set_alias(alias, author);
    for (const auto& [message, msgid] : msgids_) hub_.store.history.add_id(message, msgid);
}

}  // namespace toss::fido_links
