#include "tools/qwkhub/prompts.hpp"

#include <termios.h>
#include <unistd.h>

#include <cstdio>

#include "core/error.hpp"
#include "core/text/ascii.hpp"
#include "core/text/charset.hpp"
#include "tools/qwkhub/output.hpp"

namespace tools {
namespace {

std::string line_of_input() {
    constexpr std::size_t longest = 1024;
    std::string line;
    for (int c = std::getchar(); c != EOF && c != '\n'; c = std::getchar()) {
        if (line.size() == longest) throw core::UsageError("the first line of standard input is over 1024 bytes long");
        line += static_cast<char>(c);
    }
    if (line.ends_with('\r')) line.pop_back();
    return line;
}

// While it lives, a terminal on standard input does not show what is typed.
class HiddenTyping : boost::noncopyable {
public:
    HiddenTyping() : is_terminal_(::tcgetattr(STDIN_FILENO, &before_) == 0) {
        if (!is_terminal_) return;
        termios hidden = before_;
        hidden.c_lflag = (hidden.c_lflag & ~tcflag_t{ECHO}) | ECHONL;
        ::tcsetattr(STDIN_FILENO, TCSANOW, &hidden);
        std::fputs("Password: ", stderr);
    }
    ~HiddenTyping() {
        if (is_terminal_) ::tcsetattr(STDIN_FILENO, TCSANOW, &before_);
    }

private:
    termios before_{};
    bool is_terminal_;
};

void confirm(const std::string& consequence) {
    if (::isatty(STDIN_FILENO) != 1) throw core::UsageError(consequence + "; give --yes to go ahead");
    std::fputs((core::printable(consequence) + ". Go ahead? [y/N] ").c_str(), stderr);
    if (!core::iequals_any(core::trim(line_of_input()), {"y", "yes"})) throw core::UsageError("nothing was changed");
}

}  // namespace

std::string read_password() {
    const HiddenTyping hidden;
    std::string password = line_of_input();
    if (password.starts_with("\xEF\xBB\xBF")) password.erase(0, 3);
    if (password.empty()) throw core::UsageError("standard input has no password on its first line");
    if (core::printable(password) != password)
        throw core::UsageError("the password has a control character in it, or is not UTF-8");
    return password;
}

toss::Lock confirm_removal(const hub::Config& config, toss::Writer& writer, bool is_sure, std::string_view preposition,
                           const std::function<admin::Removal(toss::Hub&)>& plan) {
    toss::Hub before(config);
    const auto [name, count] = plan(before);
    if (count > 0 && !is_sure)
        confirm(fmt::format("{} queued {} {} would never be delivered", core::counted(count, "message"), preposition,
                            name));
    toss::Lock lock = writer.lock();
    if (!is_sure && plan(writer.hub()).undelivered > count)
        throw core::UsageError(fmt::format(
            "nothing was removed, since a toss has just queued mail {} {}; run this again", preposition, name));
    return lock;
}

}  // namespace tools
