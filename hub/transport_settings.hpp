// The configuration keys of `serve` and `poll`.
#pragma once

#include <string>

namespace hub {

class Fields;
struct Config;
struct Link;

struct TransportLinkSettings {
    std::string password;
    std::string password_hash;
    std::string url;
};

// The `serve:` section.
struct ServeSettings {
    std::string ftp;
    std::string http;
};

// For links that have a spool.
void read_transport_link(Fields& fields, Link& link);
void read_serve_section(Fields& fields, Config& config);

}  // namespace hub
