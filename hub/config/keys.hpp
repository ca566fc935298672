// The store's primary keys. They never change and are never reused.
#pragma once

#include <cstdint>

namespace hub {

enum class AreaKey : std::int64_t { netmail = 0 };
enum class LinkKey : std::int64_t { hub = 0 };  // hub: written here, or from no link
enum class MessageKey : std::int64_t {};
enum class PacketKey : std::int64_t { none = 0 };
enum class HeldKey : std::int64_t {};

// Counts from 1 within an area.
enum class MessageNumber : std::int64_t {};

template <class Key>
constexpr std::int64_t raw(Key key) {
    return static_cast<std::int64_t>(key);
}

}  // namespace hub
