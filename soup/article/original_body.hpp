// A MIME body as it came, kept in a control line of the message whose text was decoded from it.
#pragma once

#include "core/mail/message.hpp"

namespace soup {

void keep_original_body(core::Message& message, std::string_view entity);

// Its Content headers, a blank line and its bytes. Null if there is none, or if the text was changed since.
std::optional<std::string_view> original_body(const core::Message& message);

}  // namespace soup
