// The character set of a Fido message, by its CHRS and CODEPAGE kludges (FTS-5003).
#pragma once

#include "core/mail/message.hpp"

namespace fido {

// Sets `message.charset`. A message in a set that only iconv knows is turned into UTF-8, and `original_charset` then
// names that set. Returns the label if it cannot be used; the message is then read as if it had none.
std::string settle_charset(core::Message& message, std::string_view chrs, std::string_view codepage,
                           core::Charset assumed);

// The iconv name of the set that the message came in, if it was turned into UTF-8. It goes on to Fido links in that.
std::optional<std::string> original_charset(const core::Message& message);

// GroupMail's rule: in a text that names no character set, 0x8D is a soft return. Other formats will not get it.
void mark_soft_returns(core::Message& message);

}  // namespace fido
