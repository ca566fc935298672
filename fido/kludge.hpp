// The control lines of a Fido message that this program understands. All are given without their ^A.
#pragma once

#include "core/mail/message.hpp"

namespace fido {

inline constexpr char kludge_mark = '\x01';
inline constexpr std::string_view area_prefix = "AREA:";
inline constexpr std::string_view origin_prefix = " * Origin:";
inline constexpr std::string_view product_name = "qwkhub " QWKHUB_VERSION;

enum class Key : std::uint8_t {
    other,
    area,
    msgid,
    reply,
    intl,
    fmpt,
    topt,
    via,
    flags,
    chrs,
    codepage,
    tzutc,
    tid,
    rescanned,
    seen_by,
    path,
};

struct Kludge {
    Key key = Key::other;
    std::string_view value;
};
Kludge parse_kludge(std::string_view line);

// The value of the message's first kludge of that kind.
std::optional<std::string_view> find_kludge(const core::Message& message, Key key);

// Corrects the addresses of a netmail header by the first INTL, FMPT and TOPT. False if there is no sound INTL.
bool apply_addressing(const core::Message& message, core::FidoAddress& from, core::FidoAddress& to);

// The address in the last parentheses of an origin line.
std::optional<core::FidoAddress> origin_address(std::string_view line);
// The address in a MSGID, if it has one.
std::optional<core::FidoAddress> msgid_address(std::string_view msgid);

// The Via line that `own` appends to netmail.
core::ControlLine via_line(const core::FidoAddress& own, core::Instant time);
// The systems that a netmail has passed, in order.
std::vector<core::FidoAddress> via_addresses(const core::Message& message);

}  // namespace fido
