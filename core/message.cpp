#include "core/message.hpp"

#include <array>

namespace core {

std::string_view to_string(Format format) {
    constexpr std::array<std::string_view, 4> names{"local", "qwk", "fido", "internet"};
    return names.at(static_cast<std::size_t>(format));
}

std::string_view to_string(Kind kind) {
    constexpr std::array<std::string_view, 4> names{"message", "poll", "vote", "close"};
    return names.at(static_cast<std::size_t>(kind));
}

std::optional<std::string_view> Message::control(Format of, std::string_view key) const {
    for (const ControlLine& line : controls) {
        if (line.format != of || !starts_with(line.text, key)) continue;
        std::string_view rest = std::string_view(line.text).substr(key.size());
        if (!rest.empty() && rest[0] != ':' && rest[0] != '=' && rest[0] != ' ') continue;
        rest = trim(rest);
        if (rest.starts_with(':') || rest.starts_with('=')) rest.remove_prefix(1);
        return trim(rest);
    }
    return std::nullopt;
}

}  // namespace core
