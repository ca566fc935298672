#include "toss/links/fido/netmail_export.hpp"

#include "fido/kludge.hpp"

namespace toss::fido_links {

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
    fido::encode_netmail(message, netmail.ends, via, style, netmail.encoded);
    return netmail;
}

OutgoingNetmail as_group_netmail(const core::Message& message, const hub::Area& area, const hub::Link& uplink,
                                 const fido::Style& style, std::optional<core::Instant> via) {
    OutgoingNetmail netmail{{style.own, uplink.fido_address()}};
    fido::encode_group_netmail(message, area.groupmail.value().id, netmail.ends, via, style, netmail.encoded);
    return netmail;
}

}  // namespace toss::fido_links
