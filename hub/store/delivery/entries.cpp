#include "hub/store/delivery/entries.hpp"

#include "hub/store/database/varint.hpp"

namespace hub {

std::optional<Entry> Entries::Reader::next() {
    const auto value = take_varint(bytes_);
    if (!value) return std::nullopt;
    last_ += unzigzag(*value >> 1U);
    return Entry{MessageKey{last_}, (*value & 1U) != 0};
}

void Entries::add(Entry entry) {
    append_varint(bytes_, zigzag(raw(entry.message) - raw(last_)) << 1U | (entry.is_rescan ? 1U : 0U));
    last_ = entry.message;
    least_ = count_++ == 0 ? last_ : std::min(least_, last_);
    most_ = std::max(most_, last_);
}

}  // namespace hub
