// What a HEADERS.DAT section says of a message. Keys that the hub does not know are kept and passed on.
#pragma once

#include "core/mail/message.hpp"
#include "qwk/message/sections.hpp"
#include "qwk/message/zone.hpp"

namespace qwk {

// Null where the section does not say.
std::optional<bool> says_utf8(const Section& section);
// A character set of one byte a letter that the section names. X-FTN-CHRS often says UTF-8 of text that no longer is.
std::optional<core::Charset> named_charset(const Section& section, core::Charset usual);
std::string_view charset_label_in(const Section& section);  // whether or not it is known

// Overrides what the header record and the kludges gave. Returns the zone code of WhenWritten.
ZoneCode read_headers(const Section& section, core::Message& message);

// Sets the route, and the author's address if the path ends in a Fido or Internet one.
void read_sender_address(std::string_view path, core::Message& message);
// The inverse; empty for a user of this hub.
std::string sender_address(const core::Message& message);

// An ID as it may stand on a line: one word.
std::string one_word(std::string_view id);

// Names and subject in the character set that a message goes out in.
struct Fields {
    core::Charset charset = core::Charset::cp437;
    bool is_flagged_utf8 = false;
    std::string from;
    std::string to;
    std::string subject;
};

// The section's lines, without its name and the Conference key.
std::string write_headers(const core::Message& message, const Fields& fields, bool is_ascii);

// Adds the message's own control lines.
void append_kept_lines(std::string& section, const core::Message& message, core::Charset charset);

}  // namespace qwk
