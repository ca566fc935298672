// Splits a post that is too long for old GroupMail processors into numbered parts.
//
// Each part has an ID of its own and names the whole in a kludge, "PART: 2/3 MSGID", so that a hub which has the whole
// knows the parts for duplicates.
#pragma once

#include <vector>

#include "fido/encode.hpp"

namespace groupmail {

// The post as packed messages whose texts, kludges included, have at most `max_text` bytes; 0 is no limit. Only a post
// whose kludges alone nearly fill that gets longer ones.
std::vector<fido::Encoded> encode_in_parts(const core::Message& message, const core::GroupId& group,
                                           const fido::Style& style, std::size_t max_text);

// The IDs of the post that this message is a part of; empty if it is none.
core::Ids whole_of(const core::Message& part);

}  // namespace groupmail
