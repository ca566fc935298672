#include "hub/fido_settings.hpp"

#include "hub/config.hpp"
#include "hub/fields.hpp"

namespace hub {

void read_fido_link(Fields& fields, Link& link) {
    fields.read("packet_password", link.fido.packet_password);
    fields.read("areafix_password", link.fido.areafix_password);
}

void read_fido_section(Fields& fields, Config& config) {
    fields.read_choice("mailer", config.fido.mailer, {"binkley", "msg"});
}

}  // namespace hub
