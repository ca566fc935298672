// Bounds on what a packet may cost. Each field is a key under `limits:`.
#pragma once

#include <cstdint>

namespace core {

struct Limits {
    std::uint64_t message_bytes = std::uint64_t{16} << 20U;
    std::uint64_t unpacked_bytes = std::uint64_t{2} << 30U;
    std::uint64_t members = 10'000;
    std::uint64_t control_lines = 2'000;  // in one message
    std::uint64_t seen_by = 20'000;       // addresses in one message's SEEN-BY, PATH or route
    std::uint64_t attachment_bytes = std::uint64_t{4} << 20U;
    std::uint64_t helper_seconds = 60;
};

}  // namespace core
