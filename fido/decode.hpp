// The fields of a packed or stored message as a core::Message.
//
// Kludges before and after the text become control lines, in order, MSGID and CHRS among them; what they say is
// also put in the message's own fields. AREA, SEEN-BY, PATH and RESCANNED live in those fields alone.
#pragma once

#include "core/limits.hpp"
#include "core/mail/message.hpp"
#include "core/problems.hpp"

namespace fido {

// What to take for granted where a message does not say.
struct Assumptions {
    core::Charset charset = core::Charset::cp437;
    std::uint16_t zone = 0;
    bool is_conference = false;  // as in a GroupMail file: no message is netmail, with or without an AREA line
};

struct Decoded {
    core::Message message;            // in netmail, `from` and `to` both hold a Fido address
    std::optional<std::string> area;  // as the AREA line spells it
    // A first line ^AAREA:ID, which is also kept as a control line. The message is read as netmail; see as_post.
    std::optional<std::string> kludge_area;
    // The same below other kludges, where it may also be a leftover in private netmail.
    std::optional<std::string> later_area;
    std::uint16_t attributes = 0;  // every bit of the header
    bool has_date = true;          // if not, the clock is core::Clock's default
    std::string unknown_charset;   // the label of its CHRS kludge, if that could not be used
};

struct Fields {
    core::FidoAddress from_address;
    core::FidoAddress to_address;
    std::uint16_t attributes = 0;
    std::string_view date, to, from, subject, text;
    core::NetNode packet_sender{};  // of the packet that holds the message
};

// Replaces all of `into`, reusing its memory. Throws BadInput past a limit.
void decode(const Fields& fields, const Assumptions& assumed, const core::Limits& limits, Decoded& into);

// Warns of what `decode` had to guess.
void warn_of_charset(const Decoded& decoded, std::string_view file, core::Problems& problems);

// Turns netmail that carried a conference post into that post: without ^AAREA, addressing, Via and private flag.
void as_post(core::Message& message);

}  // namespace fido
