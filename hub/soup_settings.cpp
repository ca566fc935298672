#include "hub/soup_settings.hpp"

#include "hub/config.hpp"
#include "hub/fields.hpp"

namespace hub {

void read_soup_link(Fields& /*fields*/, Link& /*link*/) {}

void read_soup_section(Fields& fields, Config& config) {
    fields.read("sendmail", config.soup.sendmail);
}

}  // namespace hub
