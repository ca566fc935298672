// Numbers and times as the pages show them.
#pragma once

#include <cstdint>
#include <optional>

#include "console/template.hpp"
#include "core/os/time.hpp"

namespace console {

std::string grouped(std::uint64_t number);                        // 12,345
std::string counted(std::uint64_t count, std::string_view noun);  // 1 link, 2 links
std::string size_text(std::uint64_t bytes);                       // 1.5 KiB
std::string day_text(const core::Clock& day);                     // 14 Mar
std::string written_text(const core::LocalTime& time);            // 2026-03-14 15:09 +0100

std::string age_text(std::chrono::seconds age);  // 3 days ago
// Its age, with the exact time for the pointer; or "never".
Markup ago(std::optional<core::Instant> time);

}  // namespace console
