// The names of the packets in a link's spool, for whoever writes them and whoever carries them.
#pragma once

#include "hub/config/config.hpp"

namespace hub {

struct PacketNames {
    std::string outgoing;
    std::string incoming;  // the usual one; the tosser takes any
};

PacketNames packet_names(const Config& config, const Link& link);
core::Path outgoing_packet(const Config& config, const Link& link);

}  // namespace hub
