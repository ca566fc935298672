#include "core/text/colour_codes.hpp"

#include <array>

#include "core/text/ascii.hpp"

namespace core {

bool is_colour_code(std::string_view text) {
    if (text.size() < 2 || text[1] <= ' ' || text[1] > '~') return false;
    constexpr std::array<std::string_view, 20> kludges{
        "MSGID:", "REPLY:",     "AREA:", "SEEN-BY:", "PATH:", "PID:", "TID:",   "CHRS:",      "CHARSET:",  "CODEPAGE:",
        "TZUTC:", "TZUTCINFO:", "INTL ", "FMPT ",    "TOPT ", "Via ", "FLAGS ", "RESCANNED ", "REPLYADDR", "REPLYTO"};
    for (const std::string_view kludge : kludges) {
        if (text.substr(1).starts_with(kludge)) return false;
    }
    return true;
}

std::string ansi_for(char code) {
    const auto sequence = [](const std::string& parameter) { return std::string{escape, '['} + parameter + 'm'; };
    const std::size_t foreground = std::string_view("KRGYBMCW").find(upper(code));
    if (foreground != std::string_view::npos) return sequence(std::to_string(30 + foreground));
    if (code >= '0' && code <= '7') return sequence({'4', code});
    if (upper(code) == 'H') return sequence("1");
    if (upper(code) == 'I' || upper(code) == 'E') return sequence("5");
    if (upper(code) == 'N' || code == '_') return sequence("0");
    return {};
}

std::size_t ansi_size(std::string_view text) {
    if (text.size() < 3 || text[1] != '[') return 1;
    const std::size_t end = text.find_first_not_of("0123456789;?=", 2);
    return end != std::string_view::npos && is_letter(text[end]) ? end + 1 : 1;
}

}  // namespace core
