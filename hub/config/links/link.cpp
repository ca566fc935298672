#include "hub/config/links/link.hpp"

#include <array>

namespace hub {

std::optional<LinkType> parse_link_type(std::string_view name) {
    for (std::size_t i = 0; i < declared_link_types.size(); ++i) {
        if (core::iequals(name, declared_link_types[i])) return static_cast<LinkType>(i);
    }
    return std::nullopt;
}

std::string_view to_string(LinkType type) {
    constexpr std::array<std::string_view, 3> built_in{"netmail-folder", "group-holding", "sendmail"};
    const auto i = static_cast<std::size_t>(type);
    return i < declared_link_types.size() ? declared_link_types[i] : built_in.at(i - declared_link_types.size());
}

core::Format Link::network() const {
    if (is_reader() || type == LinkType::netmail_folder) return core::Format::local;
    if (is_qwk_system()) return core::Format::qwk;
    return type == LinkType::soup_host || type == LinkType::sendmail ? core::Format::internet : core::Format::fido;
}

std::string Link::owner() const {
    return fmt::format("{} {}", to_string(type), type == LinkType::fido ? address.str() : user);
}

bool AreaSet::matches(const Area& area) const {
    return std::any_of(patterns.begin(), patterns.end(),
                       [&](const std::string& pattern) { return core::matches_glob(pattern, area.tag.str()); });
}

std::optional<RoutePattern> RoutePattern::parse(std::string_view text) {
    RoutePattern pattern;
    for (const char separator : {':', '/', '.', '@'}) {
        if (text.starts_with('*'))
            return text.find_first_not_of("*:/.") == std::string_view::npos ? std::optional(pattern) : std::nullopt;
        if (text.empty() && pattern.parts_.size() == 3) break;
        const auto part = core::parse_number<std::uint16_t>(core::take_until(text, separator));
        if (!part) return std::nullopt;
        pattern.parts_.push_back(*part);
    }
    return pattern;
}

bool RoutePattern::matches(const core::FidoAddress& address) const {
    const std::array<std::uint16_t, 4> parts{address.zone, address.net, address.node, address.point};
    return std::equal(parts_.begin(), parts_.end(), parts.begin());
}

}  // namespace hub
