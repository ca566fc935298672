#include "qwk/packet/control_files.hpp"

#include <array>

namespace qwk {
namespace {

constexpr std::size_t short_conference_name = 13;
// MultiMail reads lines into 128 bytes.
constexpr std::size_t longest_control_line = 120;

std::string control_line(std::string_view utf8, const Style& style, std::size_t size = longest_control_line) {
    return core::convert(core::one_line(utf8), core::Charset::utf8, style.charset).substr(0, size) + "\r\n";
}

std::string_view selection_flag(core::Selection selection) {
    constexpr std::array<std::string_view, 4> flags{"a", "p", "g", ""};
    return flags.at(static_cast<std::size_t>(selection));
}

}  // namespace

ControlDat read_control_dat(const core::Bytes& bytes, core::Charset charset) {
    core::Cursor cursor(bytes);
    const auto line = [&] { return core::to_utf8(core::trim(cursor.take_line(1024).value_or("")), charset); };
    ControlDat control;
    control.system = line();
    control.place = line();
    control.phone = line();
    control.sysop = line();
    if (const std::size_t comma = control.sysop.rfind(','); core::iends_with(control.sysop, "sysop"))
        control.sysop = control.sysop.substr(0, comma);
    const std::string serial_and_id = line();
    control.id = core::QwkId(core::trim(std::string_view(serial_and_id).substr(serial_and_id.rfind(',') + 1)));
    line();  // the creation time
    control.user = line();
    // The menu, the netmail conference, and two counts that are often wrong.
    for (int unused = 0; unused < 4; ++unused) line();

    std::string next = line();
    while (const auto number = core::parse_number<std::uint16_t>(next)) {
        if (control.conferences.size() > UINT16_MAX) break;
        control.conferences.push_back({core::Conference{*number}, line().substr(0, longest_control_line)});
        next = line();
    }
    control.welcome = next;
    control.news = line();
    control.goodbye = line();
    return control;
}

std::string write_control_dat(const ControlDat& control, std::uint64_t messages, const Style& style) {
    const core::Clock& at = control.created;
    std::string text;
    for (const std::string& line :
         {control.system, control.place, control.phone, control.sysop + ", Sysop", "0," + control.id.str(),
          fmt::format("{:02}-{:02}-{:04},{:02}:{:02}:{:02}", at.month, at.day, at.year, at.hour, at.minute, at.second),
          style.qwke ? control.user : core::upper(control.user)})
        text += control_line(line, style);

    // The count is one less than the truth, so the list cannot be empty.
    const std::vector<ConferenceInfo> only_netmail{{core::Conference{0}, "Netmail"}};
    const auto& conferences = control.conferences.empty() ? only_netmail : control.conferences;
    text += fmt::format("\r\n0\r\n{}\r\n{}\r\n", messages, conferences.size() - 1);
    const std::size_t name_size = style.qwke || style.headers ? longest_control_line : short_conference_name;
    for (const ConferenceInfo& conference : conferences)
        text +=
            fmt::format("{}\r\n{}", core::number(conference.number), control_line(conference.name, style, name_size));
    for (const std::string& name : {control.welcome, control.news, control.goodbye}) text += control_line(name, style);
    return text;
}

std::string write_door_id() {
    // MultiMail needs the first three lines, in this order.
    std::string text = fmt::format("DOOR = qwkhub\r\nVERSION = {0}\r\nSYSTEM = qwkhub {0}\r\nCONTROLNAME = {1}\r\n",
                                   QWKHUB_VERSION, control_name);
    for (const char* type : {"ADD", "DROP", "RESET", "RESETALL", "YOURS", "OWN", "BLTS", "FILES", "WELCOME", "GOODBYE",
                             "NDX", "MAXSIZE", "MAXNUMBER", "REQUEST"})
        text += fmt::format("CONTROLTYPE = {}\r\n", type);
    return text + "RECEIPT\r\nMIXEDCASE = YES\r\n";
}

std::string write_toreader_ext(const ControlDat& control, const Style& style) {
    std::string text = control_line("ALIAS " + control.user, style);
    for (const ConferenceInfo& conference : control.conferences) {
        // P: private mail only; F: cannot be dropped; X: public and private; R: read-only.
        text += fmt::format("AREA {} {}{}{}\r\n", core::number(conference.number), selection_flag(conference.selection),
                            conference.is_netmail ? "PF" : "X", conference.is_read_only ? "R" : "");
    }
    return text;
}

}  // namespace qwk
