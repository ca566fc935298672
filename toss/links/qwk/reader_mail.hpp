// Imports mail from an offline reader: forces the user's name, threads by message number and loads attachments.
#pragma once

#include "qwk/packet/packet_reader.hpp"
#include "toss/import/intake.hpp"

namespace toss::qwk_links {

// Sets From to the reader's user, and removes the route, IDs and control lines, which only a BBS may supply.
void force_author(core::Message& message, const hub::Link& reader);

// `area` is null for netmail.
void admit_from_reader(Hub& hub, Intake& intake, const hub::Link& reader, const core::Contents& contents,
                       const hub::Area* area, qwk::Entry& entry);

}  // namespace toss::qwk_links
