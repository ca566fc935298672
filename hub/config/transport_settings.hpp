// The configuration keys of `serve` and `poll`.
#pragma once

#include <vector>

#include "core/os/file.hpp"
#include "hub/config/endpoint.hpp"

namespace hub {

class Fields;
struct Config;
struct Link;

enum class Protocol : std::uint8_t { ftp, ftps, http, https };
std::string_view to_string(Protocol protocol);
constexpr bool is_ftp(Protocol protocol) {
    return protocol == Protocol::ftp || protocol == Protocol::ftps;
}
constexpr bool is_secure(Protocol protocol) {
    return protocol == Protocol::ftps || protocol == Protocol::https;
}

struct Service {
    Protocol protocol = Protocol::ftp;
    Endpoint endpoint;
    friend bool operator==(const Service&, const Service&) = default;
};

// Both 0: any free port.
struct PortRange {
    std::uint16_t first = 0;
    std::uint16_t last = 0;
};

struct TransportLinkSettings {
    std::string password;  // with a url, our password at that host; otherwise the link's password here
    std::string password_hash;
    bool require_tls = false;

    // For `poll`.
    std::string url;
    Protocol protocol = Protocol::ftp;  // the url's
    std::string login;                  // empty: the hub's ID
    std::string upload_name;            // empty: the packet's name in the spool
    std::string download_name;
    core::Path ca_file;
    bool active = false;
    bool drop_box = false;  // a plain FTP server, which neither tosses nor deletes
    std::chrono::seconds timeout{120};
    std::uint32_t retries = 2;

    [[nodiscard]] bool can_log_in() const { return !password_hash.empty() || (!password.empty() && url.empty()); }
    // Whether it logs in to `serve` or we `poll` it. Either way, its packet can be built during the call.
    [[nodiscard]] bool has_calls() const { return can_log_in() || !url.empty(); }
};

// The `serve:` section.
struct ServeSettings {
    std::vector<Service> services;
    core::Path tls_certificate, tls_key;
    bool require_tls = false;
    PortRange passive_ports;
    std::optional<IpAddress> public_address;

    std::uint32_t max_connections = 500;
    std::uint32_t max_connections_per_address = 20;  // this machine is exempt, since a proxy may be here
    std::uint64_t max_upload_bytes = std::uint64_t{256} << 20U;
    std::chrono::seconds login_time{60};
    std::chrono::seconds idle_time{300};
    std::chrono::seconds pack_wait{45};

    std::string admin_password, admin_password_hash;
    [[nodiscard]] bool has_console() const { return !admin_password.empty() || !admin_password_hash.empty(); }
};

// For links that have a spool.
void read_transport_link(Fields& fields, Link& link);
void read_serve_section(Fields& fields, Config& config);

}  // namespace hub
