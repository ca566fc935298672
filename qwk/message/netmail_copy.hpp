// Netmail with hops to go is written in the link's 8-bit character set, because Synchronet misaddresses any other
// that it must forward. It ignores HEADERS.DAT there, so that is where another qwkhub finds what this form loses.
#pragma once

#include "core/mail/message.hpp"
#include "qwk/message/sections.hpp"

namespace qwk {

inline constexpr std::string_view copy_key = "X-QWK-Utf8";    // names, subject and text, percent-coded, in pieces
inline constexpr std::string_view route_key = "X-QWK-Route";  // where SenderNetAddr is not a QWK route

// `charset` is that of the text records.
void write_netmail_copy(std::string& section, const core::Message& message, core::Charset charset);
void read_netmail_copy(const Section& section, core::Message& message);

}  // namespace qwk
