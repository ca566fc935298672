// A core::Message as the fields of a packed or stored message.
//
// A message that came by Fido keeps its body and kludges byte for byte, unless `Style::charset` asks for another
// character set. Any other is gated: it is given MSGID, REPLY, TZUTC, TID and CHRS (fido/gate.hpp has its text).
#pragma once

#include "core/mail/message.hpp"
#include "fido/trail.hpp"

namespace fido {

struct Style {
    core::FidoAddress own;                 // the address that this hub shows
    std::string origin;                    // UTF-8, for the origin line of gated mail
    std::optional<core::Charset> charset;  // null: each message keeps its own
    friend bool operator==(const Style&, const Style&) = default;
};

// All of a packed message but its addresses, so that one encoding serves many links.
struct Encoded {
    std::uint16_t attributes = 0;
    std::string strings;  // date, to, from, subject and text, each closed by a NUL
};

struct NetmailEnds {
    core::FidoAddress from;
    core::FidoAddress to;
};

// Each replaces `into`, reusing its memory.
void encode_echomail(const core::Message& message, const core::AreaTag& area, const Trail& trail, bool is_rescan,
                     const Style& style, Encoded& into);

// INTL, FMPT and TOPT are rewritten only if they do not name `ends`. With `via`, a Via line of that time is appended.
void encode_netmail(const core::Message& message, const NetmailEnds& ends, std::optional<core::Instant> via,
                    const Style& style, Encoded& into);

// A conference post under a first line ^AAREA:ID: for a group file, or with `ends` as netmail to the top star.
void encode_group_post(const core::Message& message, const core::GroupId& group, const Style& style, Encoded& into);
void encode_group_netmail(const core::Message& message, const core::GroupId& group, const NetmailEnds& ends,
                          std::optional<core::Instant> via, const Style& style, Encoded& into);

}  // namespace fido
