// A message and its envelope as one blob of the store. A record begins with its version, except in version 1.
#pragma once

#include "hub/store/mail/envelope.hpp"

namespace hub {

// Replaces what `record` holds.
void encode_record(const Envelope& envelope, const core::Message& message, std::string& record);
// False if the record is damaged. Reuses the memory that `message` has. A record of version 1 has no envelope, so
// one is worked out from the message.
[[nodiscard]] bool decode_record(std::string_view record, Envelope& envelope, core::Message& message);

}  // namespace hub
