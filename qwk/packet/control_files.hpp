// The files that describe a QWK packet and the system that made it: CONTROL.DAT, DOOR.ID and TOREADER.EXT.
#pragma once

#include "core/bytes.hpp"
#include "core/mail/names.hpp"
#include "qwk/dialect.hpp"
#include "qwk/packet/members.hpp"

namespace qwk {

// Door commands are addressed to this name.
inline constexpr std::string_view control_name = "QWKHUB";

// Which of a conference's messages a reader wants.

struct ConferenceInfo {
    core::Conference number{};
    std::string name;
    // The rest is for TOREADER.EXT.
    core::Selection selection = core::Selection::all;
    bool is_netmail = false;
    bool is_read_only = false;
};

// Its text is UTF-8.
struct ControlDat {
    std::string system;
    std::string place;
    std::string phone;
    std::string sysop;
    core::QwkId id;
    core::Clock created;
    std::string user;
    core::Conference netmail{};  // line 9
    std::vector<ConferenceInfo> conferences;
    std::string welcome{welcome_name}, news{news_name}, goodbye{goodbye_name};
};

// Takes what it can: no line of a real CONTROL.DAT can be relied on. The creation time is not read.
ControlDat read_control_dat(const core::Bytes& bytes, core::Charset charset);

std::string write_control_dat(const ControlDat& control, std::uint64_t messages, const Style& style);
std::string write_door_id();
std::string write_toreader_ext(const ControlDat& control, const Style& style);

}  // namespace qwk
