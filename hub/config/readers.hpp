// Which of the hub's readers a name on private mail means.
#pragma once

#include "core/mail/message.hpp"
#include "hub/config/config.hpp"

namespace hub {

// The `user` of the readers that a UTF-8 name means, or null. Letter case never counts.
// A name that was cut short or has lost letters means a reader only if it fits nobody else on the hub.
const std::string* user_named(const Config& config, std::string_view name);

// Whether the message is addressed to this reader.
bool is_addressed_to(const Config& config, const core::Message& message, const Link& reader);

}  // namespace hub
