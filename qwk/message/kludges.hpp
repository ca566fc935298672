// The lines at the start of a text that are control data: QWKE's To, From and Subject, a netmail address, and
// Synchronet's @ lines. A line that only looks like one stays text, both coming in and going out.
#pragma once

#include "core/mail/message.hpp"
#include "qwk/dialect.hpp"
#include "qwk/message/zone.hpp"

namespace qwk {

// To holds this when the first line is the real address.
inline constexpr std::string_view routed_netmail_name = "NETMAIL";

// Views into the text.
struct Kludges {
    std::string_view from;
    std::string_view to;
    std::string_view subject;
    std::string_view address;  // name@route
    std::string_view via;
    std::string_view id;
    std::string_view parent;
    std::string_view reply_to;
    ZoneCode zone = ZoneCode::unknown;
};

struct KludgeRules {
    char line_end = pi;
    bool is_from_network = true;  // a person's own reader writes no @ lines
    bool may_be_netmail = false;
};

// Removes them from `text`. A QWKE line counts only if it completes the header's field.
Kludges take_kludges(std::string_view& text, const Header& header, const KludgeRules& rules);

// Appends `text`, with a space before each line that the receiver would take for a kludge.
void append_guarded(std::string& out, std::string_view text, char line_end, const Style& style);

// What a message keeps of its @ lines, as control lines.
inline constexpr std::string_view zone_control = "@TZ";
inline constexpr std::string_view reply_to_control = "@REPLYTO";

ZoneCode zone_code(const core::Message& message);
void keep_zone_code(core::Message& message, ZoneCode code);

}  // namespace qwk
