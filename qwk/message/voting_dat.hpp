// Polls, ballots and closures. The hub does not count votes: their own keys travel as control lines.
#pragma once

#include "qwk/message/headers_dat.hpp"

namespace qwk {

// False if the section's title is not that of a poll, vote or closure. Without a Sender key the name is left empty.
bool read_vote(const Section& section, core::Charset legacy, core::Message& message);

// The second of an item's two sections, without the Conference key.
std::string write_vote(const core::Message& message, const Fields& fields);

}  // namespace qwk
