#include "qwk/packet/index.hpp"

#include <bit>

#include "qwk/message/header.hpp"

namespace qwk {

std::uint32_t to_mks(std::uint32_t value) {
    if (value == 0) return 0;
    constexpr std::uint32_t exponent_bias = 0x80;
    constexpr std::uint32_t mantissa_mask = 0x7FFFFF;  // the leading 1 gives way to the sign
    const auto spare_bits = static_cast<std::uint32_t>(std::countl_zero(value));
    return (exponent_bias + 32 - spare_bits) << 24U | ((value << spare_bits) >> 8U & mantissa_mask);
}

IndexEntry index_entry(std::uint64_t header_offset, core::Conference conference) {
    return {to_mks(static_cast<std::uint32_t>(header_offset / record_size + 1)),
            static_cast<std::uint8_t>(core::number(conference))};
}

std::string index_name(core::Conference conference) {
    return fmt::format("{:03}.NDX", core::number(conference));
}

}  // namespace qwk
