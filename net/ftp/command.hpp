// The text of the FTP control connection: lines, commands, and the addresses in them. It touches no socket.
#pragma once

#include "hub/config/transport_settings.hpp"

namespace net {

struct FtpCommand {
    std::string verb;      // in capitals; empty for a blank line
    std::string argument;  // as it came, since a password may have spaces at its ends
};

// Cuts what arrives into commands.
class FtpLines {
public:
    static constexpr std::size_t longest = 1024;

    void add(std::string_view bytes) { input_ += bytes; }
    // Null until a line is complete. Throws BadInput for one that is too long.
    std::optional<FtpCommand> take();
    void clear() { input_.clear(); }

private:
    std::string input_;
};

std::optional<hub::Endpoint> parse_port(std::string_view argument);           // h,h,h,h,p,p
std::optional<hub::Endpoint> parse_extended_port(std::string_view argument);  // |2|::1|1234|
std::string format_port(const hub::Endpoint& endpoint);

// An account has one folder. This removes the ways of naming it from the front of a path, and nothing else.
std::string_view without_root(std::string_view path);

}  // namespace net
