// The configuration: qwkhub.yaml with links.d and areas.d, read and checked. Loading changes nothing on disk.
#pragma once

#include "core/limits.hpp"
#include "hub/config/links/link.hpp"

namespace hub {

// The `hub:` section. Text is UTF-8.
struct Identity {
    core::QwkId id;
    std::string name;
    std::string sysop = "Sysop";
    std::string location;
    std::vector<core::FidoAddress> addresses;
    std::chrono::seconds settle_time{300};
    std::chrono::seconds lock_wait{10};

    [[nodiscard]] core::FidoAddress main_address() const {
        return addresses.empty() ? core::FidoAddress{} : addresses[0];
    }
    [[nodiscard]] bool owns(const core::FidoAddress& address) const;
    // Our address (AKA) that best matches `other`; 0:0/0 if we have none.
    [[nodiscard]] core::FidoAddress address_for(const core::FidoAddress& other) const;
};

// All absolute.
struct Paths {
    core::Path config;  // the main file
    core::Path links_d, areas_d;
    core::Path database, log, files, spool, bad, scratch;
    core::Path fido_inbound, fido_insecure, fido_outbound, fido_netmail;
    core::Path group_inbound, group_holding;

    [[nodiscard]] core::Path log_file() const { return log / "qwkhub.log"; }
    [[nodiscard]] core::Path spool_of(const Link& link) const { return spool / link.name.str(); }
    // Locked with flock while the link's packet is being delivered or recalled.
    [[nodiscard]] core::Path handover_lock(const Link& link) const { return spool_of(link) / ".handover"; }
    [[nodiscard]] core::Path in(const Link& link) const { return spool_of(link) / "in"; }
    [[nodiscard]] core::Path out(const Link& link) const { return spool_of(link) / "out"; }
};

// The `keep:` section: how much `maintain` keeps when it expires old data. 0: no limit.
struct Retention {
    core::Days days{365};        // messages, unless the area says otherwise
    std::uint32_t messages = 0;  // in each area, unless it says otherwise
    core::Days history_days{180};
    core::Days duplicate_days{14};
    core::Days held_days{90};

    // `area` is null for netmail and for a removed area.
    [[nodiscard]] core::Days days_for(const Area* area) const {
        return area != nullptr ? area->keep_days.value_or(days) : days;
    }
    [[nodiscard]] std::uint32_t messages_for(const Area* area) const {
        return area != nullptr ? area->keep_messages.value_or(messages) : messages;
    }
};

struct Config {
    Identity identity;
    Paths paths;
    core::Limits limits;
    Retention keep;
    QwkSettings qwk;
    FidoSettings fido;
    SoupSettings soup;
    ServeSettings serve;
    std::vector<Area> areas;
    std::vector<Link> links;        // the declared ones
    std::vector<core::Path> files;  // all that were read
    std::string stamp;              // `stamp_of`, taken just before the files were read

    // The names of the packets in a link's spool. The tosser takes an incoming one under any name.
    [[nodiscard]] std::string incoming_name(const Link& link) const;
    [[nodiscard]] core::Path outgoing_packet(const Link& link) const;
};

// Throws UsageError.
Config load_config(const core::Path& file);

// The inodes, sizes and times of the configuration files. It changes when one is edited, added or removed.
std::string stamp_of(const Paths& paths);

// `given`, else $QWKHUB_CONFIG, ./qwkhub.yaml or /etc/qwkhub/qwkhub.yaml. Throws UsageError if there is none.
core::Path find_config(const std::string& given);

}  // namespace hub
