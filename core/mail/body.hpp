// A message's body as lines, and as another format should see it.
//
// An encoder that must stop a line from being read as control data puts a space in front of it (or '>' for
// mbox), and one that cannot write a character respells it or writes '?' or '*'. The duplicate check allows for those.
#pragma once

#include "core/mail/message.hpp"

namespace core {

// Views of the body's lines, without their ends. A Fido LF is no line end, and one after a CR is left out.
std::vector<std::string_view> body_lines(const Message& message);

enum class Colour : std::uint8_t {
    strip,  // remove Ctrl-A codes
    keep,
    ansi,  // turn them into ANSI sequences
};

// The body in `charset` with an LF after every line, and no CR or NUL. Only QWK text has Ctrl-A colour
// codes; any other ^A, and one that opens a known kludge, becomes '@'. ANSI sequences stay.
std::string plain_text(const Message& message, Charset charset = Charset::utf8, Colour colour = Colour::strip);

// A local control line that marks a text in which 0x8D is a soft return, as in GroupMail, and no letter.
inline constexpr std::string_view soft_returns_control = "Soft-Returns";
// The body without them, and without the LF that may follow each. Null if the message has no such mark.
std::optional<std::string> without_soft_returns(const Message& message);

// What a line at the end of a text is, whatever colour codes it has.
enum class Closing : std::uint8_t { none, blank, tear, tag, origin };
Closing closing_kind(std::string_view line, Charset charset);

// Whether a line with the look of a tag line is rather a sentence that has lost its letters: "? ?? ????, ? ??".
bool is_lost_sentence(std::string_view line);

// The closing block of tear, tag, origin and blank lines.
struct Tail {
    std::size_t start = 0;  // offset in the text; its size if there is no such block
    bool has_tear = false;
    bool has_tag = false;
};
Tail find_tail(std::string_view text, char line_end, Charset charset);

}  // namespace core
