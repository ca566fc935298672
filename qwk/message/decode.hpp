// Makes one message of a header record, its text and its HEADERS.DAT section.
#pragma once

#include "qwk/packet/packet_reader.hpp"

namespace qwk {

// `entry` already holds what the header record says. `section` may be null.
void decode_post(const RawMessage& raw, const Section* section, const ReadOptions& options, Entry& entry);

}  // namespace qwk
