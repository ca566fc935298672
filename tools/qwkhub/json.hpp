// Output for --json.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "core/os/time.hpp"

namespace tools {

using Json = nlohmann::ordered_json;

// UTF-8, with every control character escaped. `indent` of -1 gives one line.
std::string to_text(const Json& json, int indent = 2);
void print_json(const Json& json);

// As 2026-12-18T08:30:00Z, or null.
Json json_time(const std::optional<core::Instant>& time);

template <class T>
Json or_null(const std::optional<T>& value) {
    return value ? Json(*value) : Json(nullptr);
}

}  // namespace tools
