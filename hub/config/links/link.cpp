#include "hub/config/links/link.hpp"

namespace hub {

std::string Link::owner() const {
    return fmt::format("{} {}", kind->name, has_fido_address() ? fido_address().str() : user);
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
