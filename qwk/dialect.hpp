// What the software at the other end of a link understands. Reading accepts everything from everyone.
#pragma once

#include "core/mail/body.hpp"
#include "qwk/message/header.hpp"
#include "qwk/packet/net_status.hpp"

namespace qwk {

// How a message is spelled. Links with equal styles can share a PreparedMessage.
struct Style {
    core::Charset charset = core::Charset::cp437;  // of text that is not marked as UTF-8
    char line_end = pi;                            // of such text
    bool utf8 = false;
    bool headers = false;   // HEADERS.DAT
    bool at_lines = false;  // @VIA, @MSGID, @REPLY, @TZ
    bool qwke = false;      // To, From and Subject lines
    bool upper_case_names = false;
    char private_mark = private_status;
    core::Colour colour = core::Colour::keep;
    bool is_network = true;  // the tag flag is for network software only
    std::string tag_line;    // UTF-8; for posts that enter the QWK network here

    friend bool operator==(const Style&, const Style&) = default;
};

struct Dialect {
    Style style;
    NetStatusForm net_status = NetStatusForm::none;
    bool voting = false;          // VOTING.DAT
    bool closures = true;         // of polls, where there is voting
    bool control_files = true;    // CONTROL.DAT and DOOR.ID
    bool indexes = true;          // NDX
    bool counts_messages = true;  // each header has its place in the packet; Synchronet has spaces there

    static Dialect classic();
    static Dialect synchronet();
    static Dialect mystic();
    static Dialect reader();
};

// 0xE3 is a common letter in the DOS Cyrillic character sets, so their QWK software ends lines with CR. In the
// Greek one it is a letter too, and GreekQWK ends lines with a form feed.
char usual_line_end(core::Charset charset);

}  // namespace qwk
