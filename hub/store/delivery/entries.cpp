#include "hub/store/delivery/entries.hpp"

#include "hub/store/database/varint.hpp"

namespace hub {

Entries::Reader& Entries::Reader::operator++() {
    const auto value = take_varint(bytes_);
    is_at_end_ = !value;
    if (value) entry_ = {MessageKey{raw(entry_.message) + unzigzag(*value >> 1U)}, (*value & 1U) != 0};
    return *this;
}

void Entries::add(Entry entry) {
    append_varint(bytes_, zigzag(raw(entry.message) - raw(last_)) << 1U | (entry.is_rescan ? 1U : 0U));
    last_ = entry.message;
    least_ = count_++ == 0 ? last_ : std::min(least_, last_);
    most_ = std::max(most_, last_);
}

}  // namespace hub
