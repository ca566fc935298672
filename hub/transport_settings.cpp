#include "hub/transport_settings.hpp"

#include "hub/config.hpp"
#include "hub/fields.hpp"

namespace hub {

void read_transport_link(Fields& fields, Link& link) {
    fields.read("password", link.transport.password);
    fields.read("password_hash", link.transport.password_hash);
    fields.read("url", link.transport.url);
}

void read_serve_section(Fields& fields, Config& config) {
    fields.read("ftp", config.serve.ftp);
    fields.read("http", config.serve.http);
}

}  // namespace hub
