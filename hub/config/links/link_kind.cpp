#include "hub/config/links/link_kind.hpp"

namespace hub {

PacketNames packet_names(const Config& config, const Link& link) {
    const std::string ours = config.identity.id.str(), theirs = core::upper(link.name.str());
    if (link.type == LinkType::qwk_hub) return {theirs + ".REP", theirs + ".QWK"};
    if (link.type == LinkType::soup_reader) return {ours + ".SOUP", "REPLY.ZIP"};
    if (link.type == LinkType::soup_host) return {"REPLY.ZIP", theirs + ".SOUP"};
    return {ours + ".QWK", ours + ".REP"};
}

core::Path outgoing_packet(const Config& config, const Link& link) {
    return config.paths.out(link) / packet_names(config, link).outgoing;
}

}  // namespace hub
