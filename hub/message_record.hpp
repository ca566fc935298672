// A message as one blob of the store.
#pragma once

#include "core/message.hpp"

namespace hub {

// Replaces what `record` holds.
void encode_message(const core::Message& message, std::string& record);
// False if the record is damaged. Reuses the memory that `message` has.
[[nodiscard]] bool decode_message(std::string_view record, core::Message& message);

}  // namespace hub
