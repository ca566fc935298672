// Synchronet passes Internet mail on with its MIME body undecoded, and the Content headers in HEADERS.DAT. The hub
// keeps the text for every link, and the body as it came for the links that can be given those headers.
#pragma once

#include "core/mail/message.hpp"
#include "core/problems.hpp"

namespace toss::qwk_links {

// Leaves a message without MIME encoding alone.
void decode_mime_body(core::Message& message, core::Problems& problems);

// The message as it was before `decode_mime_body`; null if that changed nothing.
std::optional<core::Message> with_mime_body(const core::Message& message);

}  // namespace toss::qwk_links
