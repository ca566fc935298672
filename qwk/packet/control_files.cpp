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

constexpr std::size_t screen_count = 3;

// `lines` are pairs of a number and a name; then the names of three screens, which may be numbers too; then perhaps a 0
// and facts about the user.
std::size_t conference_count(std::vector<std::string> lines) {
    while (!lines.empty() && (lines.back().empty() || lines.back() == "\x1A")) lines.pop_back();
    std::size_t count = 0;
    while (2 * count < lines.size() && core::parse_number<std::uint16_t>(lines[2 * count])) ++count;
    const std::string_view next = 2 * count < lines.size() ? std::string_view(lines[2 * count]) : "";
    if (next.empty() && 2 * count <= lines.size()) return count;
    if (core::istarts_with(next, "HELLO") || core::istarts_with(next, "WELC")) return count;
    for (std::size_t fewer = count; fewer-- > 0 && count - fewer <= 2;) {
        const std::size_t end = 2 * fewer + screen_count;
        if (end == lines.size() || (end < lines.size() && lines[end] == "0" && count - fewer == 1)) return fewer;
    }
    return count;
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
    line();  // the menu
    control.netmail = core::Conference{core::parse_number<std::uint16_t>(line()).value_or(0)};
    // Two counts, which are often wrong.
    line();
    line();

    std::vector<std::string> lines;
    while (!cursor.at_end() && lines.size() < 2 * (UINT16_MAX + 16))
        lines.push_back(line().substr(0, longest_control_line));
    const std::size_t count = conference_count(lines);
    lines.resize(2 * count + screen_count);
    for (std::size_t i = 0; i < count; ++i)
        control.conferences.push_back(
            {core::Conference{core::parse_number<std::uint16_t>(lines[2 * i]).value()}, lines[2 * i + 1]});
    control.welcome = lines[2 * count];
    control.news = lines[2 * count + 1];
    control.goodbye = lines[2 * count + 2];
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
    text += fmt::format("\r\n{}\r\n{}\r\n{}\r\n", core::number(control.netmail), messages, conferences.size() - 1);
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
