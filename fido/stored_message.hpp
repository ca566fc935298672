// The *.MSG file: one message, as editors and some mailers keep netmail.
#pragma once

#include "core/bytes.hpp"
#include "core/problems.hpp"
#include "fido/decode.hpp"
#include "fido/encode.hpp"

namespace fido {

// Whether a file that begins with these bytes (give 190 or all) is a stored message.
bool looks_like_stored_message(std::string_view start);

// The number in a name such as 12.MSG.
std::optional<std::uint32_t> stored_message_number(std::string_view file_name);

// The attributes, from the header alone; null if there is no whole header.
std::optional<std::uint16_t> stored_attributes(std::string_view start);

// Throws BadInput if the header is cut off, and past a limit. `name` is used in problems.
Decoded read_stored_message(const core::Bytes& bytes, std::string_view name, const Assumptions& assumed,
                            const core::Limits& limits, core::Problems& problems);

// The whole file. `attributes` are set besides the message's own.
std::string encode_stored_message(const Encoded& message, const NetmailEnds& ends, std::uint16_t attributes);

}  // namespace fido
