#include "net/ftp/command.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text/ascii.hpp"

namespace net {

std::optional<FtpCommand> FtpLines::take() {
    const std::size_t end = input_.find('\n');
    if (std::min(end, input_.size()) >= longest)
        throw core::BadInput(fmt::format("The line is longer than {} bytes.", longest));
    if (end == std::string::npos) return std::nullopt;
    std::string_view line(input_.data(), end);
    if (line.ends_with('\r')) line.remove_suffix(1);
    // Telnet's interrupt and synch come before ABOR.
    constexpr unsigned char first_telnet_command = 0xF0;
    while (!line.empty() && static_cast<unsigned char>(line.front()) >= first_telnet_command) line.remove_prefix(1);
    const std::string_view verb = core::take_until(line, ' ');
    FtpCommand command{core::upper(verb), std::string(line)};
    input_.erase(0, end + 1);
    return command;
}

std::optional<hub::Endpoint> parse_port(std::string_view argument) {
    std::vector<unsigned> bytes;
    for (const std::string_view part : core::split(argument, ',')) {
        const auto byte = core::parse_number<std::uint8_t>(core::trim(part));
        if (!byte) return std::nullopt;
        bytes.push_back(*byte);
    }
    if (bytes.size() != 6) return std::nullopt;
    return hub::Endpoint::parse(
        fmt::format("{}.{}.{}.{}:{}", bytes[0], bytes[1], bytes[2], bytes[3], bytes[4] * 256 + bytes[5]));
}

std::optional<hub::Endpoint> parse_extended_port(std::string_view argument) {
    argument = core::trim(argument);
    if (argument.size() < 2 || argument.front() != argument.back()) return std::nullopt;
    const auto parts = core::split(argument.substr(1, argument.size() - 2), argument.front());
    if (parts.size() != 3) return std::nullopt;
    const auto address = hub::IpAddress::parse(parts[1]);
    const auto port = core::parse_number<std::uint16_t>(parts[2]);
    if (!address || !port || parts[0] != (address->is_v6() ? "2" : "1")) return std::nullopt;
    return hub::Endpoint{*address, *port};
}

std::string format_port(const hub::Endpoint& endpoint) {
    std::string text = endpoint.address.str();
    std::ranges::replace(text, '.', ',');
    return fmt::format("{},{},{}", text, endpoint.port / 256, endpoint.port % 256);
}

std::string_view without_root(std::string_view path) {
    path = core::trim(path);
    while (path.starts_with('/') || path.starts_with("./") || path == ".") path.remove_prefix(1);
    return path;
}

}  // namespace net
