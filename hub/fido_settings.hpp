// The configuration keys of Fido links.
#pragma once

#include <cstdint>
#include <string>

namespace hub {

class Fields;
struct Config;
struct Link;

struct FidoLinkSettings {
    std::string packet_password;
    std::string areafix_password;
};

enum class Mailer : std::uint8_t { binkley, msg };

// The `fido:` section.
struct FidoSettings {
    Mailer mailer = Mailer::binkley;
    bool zone_blind = false;  // SEEN-BY and PATH hold across zone borders
};

void read_fido_link(Fields& fields, Link& link);
void read_fido_section(Fields& fields, Config& config);

}  // namespace hub
