// Matches the addressee of private mail to the hub's readers: the people who use an offline mail reader.
#pragma once

#include "core/mail/message.hpp"
#include "hub/config/config.hpp"

namespace hub {

// The `user` of the reader with this UTF-8 name, ignoring case; null if there is none. A name that was truncated, or
// lost characters in a charset conversion, matches only if it fits no other reader and not the sysop.
const std::string* user_named(const Config& config, std::string_view name);

// Whether the message is addressed to this reader.
bool is_addressed_to(const Config& config, const core::Message& message, const Link& reader);

}  // namespace hub
