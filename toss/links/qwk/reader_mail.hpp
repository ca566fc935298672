// What a person writes in an offline reader: always under their own name, threaded by number, perhaps with files.
#pragma once

#include "qwk/packet/packet_reader.hpp"
#include "toss/import/intake.hpp"

namespace toss::qwk_links {

// Also removes the route, IDs and control lines, which only a system may give.
void force_author(core::Message& message, const hub::Link& reader);

// `area` is null for netmail.
void admit_from_reader(Hub& hub, Intake& intake, const hub::Link& reader, const core::Contents& contents,
                       const hub::Area* area, qwk::Entry& entry);

}  // namespace toss::qwk_links
