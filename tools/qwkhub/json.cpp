#include "tools/qwkhub/json.hpp"

#include <fmt/format.h>

#include <cstdio>

namespace tools {

std::string to_text(const Json& json, int indent) {
    const std::string raw = json.dump(indent, ' ', false, Json::error_handler_t::replace);
    // JSON lets the controls from U+0080 to U+009F stand, and a terminal would obey them.
    std::string text;
    for (std::size_t i = 0; i < raw.size(); ++i) {
        const auto next = static_cast<unsigned char>(raw[i + 1]);
        if (raw[i] != '\xC2' || next >= 0xA0) {
            text += raw[i];
            continue;
        }
        text += fmt::format("\\u{:04x}", next);
        ++i;
    }
    return text;
}

void print_json(const Json& json) {
    std::puts(to_text(json).c_str());
}

Json json_time(const std::optional<core::Instant>& time) {
    return time ? Json(core::format_utc(*time)) : Json(nullptr);
}

}  // namespace tools
