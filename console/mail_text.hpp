// A message's text as HTML, drawn as a caller would have seen it: its own character set, ANSI and Ctrl-A colour,
// cursor movement. The only markup is <span class="fN bN">, with the numbers of an Ink. Its size is bounded.
#pragma once

#include "console/template.hpp"
#include "core/mail/message.hpp"

namespace console {

struct MailText {
    Markup lines;  // for a <pre>
    bool has_colour = false;
    bool has_art = false;        // its rows must touch
    bool is_mostly_art = false;  // more than a signature: its 80 columns matter more than the size of its letters
    bool is_cut = false;         // only the beginning is here
};

MailText draw_mail_text(const core::Message& message);

}  // namespace console
