// Fields for declaring a wire record once, as a struct that the reader and the writer share.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>
#include <type_traits>

namespace core {

// An unsigned little-endian number with no alignment.
template <class Number>
class Little {
public:
    constexpr Little() = default;
    constexpr Little(Number value) {  // NOLINT(google-explicit-constructor)
        for (std::size_t i = 0; i < sizeof(Number); ++i) bytes_[i] = static_cast<std::uint8_t>(value >> (8 * i));
    }
    constexpr operator Number() const {  // NOLINT(google-explicit-constructor)
        std::uint64_t value = 0;
        for (std::size_t i = 0; i < sizeof(Number); ++i) value |= std::uint64_t{bytes_[i]} << (8 * i);
        return static_cast<Number>(value);
    }

private:
    std::array<std::uint8_t, sizeof(Number)> bytes_{};
};
using Le16 = Little<std::uint16_t>;
using Le32 = Little<std::uint32_t>;

template <std::size_t Size>
struct Chars {
    std::array<char, Size> bytes{};

    [[nodiscard]] std::string_view all() const { return {bytes.data(), Size}; }
    [[nodiscard]] std::string_view before_nul() const { return all().substr(0, all().find('\0')); }
    // Cuts what does not fit.
    void set(std::string_view text, char padding) {
        bytes.fill(padding);
        std::copy_n(text.begin(), std::min(text.size(), Size), bytes.begin());
    }
};

template <class Record>
concept WireRecord = std::is_trivially_copyable_v<Record> && alignof(Record) == 1;

// Null if there are too few bytes.
template <WireRecord Record>
std::optional<Record> read_record(std::string_view bytes) {
    if (bytes.size() < sizeof(Record)) return std::nullopt;
    Record record;
    std::memcpy(static_cast<void*>(&record), bytes.data(), sizeof(Record));
    return record;
}

template <WireRecord Record>
std::string_view record_bytes(const Record& record) {
    return {reinterpret_cast<const char*>(&record), sizeof(Record)};
}

}  // namespace core
