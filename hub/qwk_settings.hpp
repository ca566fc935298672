// The configuration keys of QWK links.
#pragma once

#include <map>

#include "core/names.hpp"

namespace hub {

class Fields;
struct Config;
struct Link;

struct QwkLinkSettings {
    std::map<core::Conference, core::AreaTag> conferences;  // the link's own numbers
};

// The `qwk:` section.
struct QwkSettings {};

void read_qwk_link(Fields& fields, Link& link);
void read_qwk_section(Fields& fields, Config& config);

}  // namespace hub
