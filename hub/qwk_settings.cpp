#include "hub/qwk_settings.hpp"

#include "hub/config.hpp"
#include "hub/fields.hpp"

namespace hub {

void read_qwk_link(Fields& fields, Link& link) {
    if (link.type != LinkType::qwk_reader)
        static_cast<void>(fields.need("dialect").choice({"classic", "synchronet", "mystic"}));
    if (const auto conferences = fields.find("conferences")) {
        for (const auto& [number, tag] : conferences->pairs()) {
            link.qwk.conferences[number.as<core::Conference>()] = tag.as<core::AreaTag>();
            link.areas.add(tag.as<core::AreaTag>());
        }
    }
}

void read_qwk_section(Fields& /*fields*/, Config& /*config*/) {}

}  // namespace hub
