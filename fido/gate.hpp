// The text of a message from another format, as Fido systems should see it.
#pragma once

#include "core/mail/message.hpp"

namespace fido {

// The MSGID of gated netmail. It holds our own address, because Mystic sends the reply to the one that it finds there.
std::string netmail_msgid(const core::FidoAddress& own, std::string_view internet_id);

// Appends the body in `charset` with a CR after every line. A line that would pass for AREA, SEEN-BY or an origin
// line gets a space in front.
void append_gated_netmail(std::string& out, const core::Message& message, core::Charset charset);

// Likewise, closed by a tear line and one origin line. A text that began as echomail keeps its author's;
// any other gets `origin` (UTF-8) and `own`.
void append_gated_echomail(std::string& out, const core::Message& message, core::Charset charset,
                           std::string_view origin, const core::FidoAddress& own);

}  // namespace fido
