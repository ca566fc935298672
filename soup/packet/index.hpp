// The entries of an index file: overview lines (types c and C) and offset records (type i).
#pragma once

#include <array>

#include "core/layout.hpp"
#include "soup/packet/encoding.hpp"

namespace soup {

// An unsigned big-endian number with no alignment: a binary message's length, or half an offset record.
class Be32 {
public:
    constexpr Be32() = default;
    constexpr explicit Be32(std::uint32_t value) {
        for (std::size_t i = bytes_.size(); i-- > 0; value >>= 8U) bytes_[i] = static_cast<std::uint8_t>(value);
    }
    [[nodiscard]] constexpr std::uint32_t value() const {
        std::uint32_t value = 0;
        for (const std::uint8_t byte : bytes_) value = value << 8U | byte;
        return value;
    }

private:
    std::array<std::uint8_t, 4> bytes_{};
};

struct OffsetRecord {
    Be32 offset;
    Be32 bytes;
};

// The texts are header values as they stand in the message, encoded words included.
struct Overview {
    std::uint64_t offset = 0;
    std::string subject;
    std::string author;  // type C has the name alone
    std::string date;
    std::string id;          // not in type C
    std::string references;  // not in type C
    std::uint64_t bytes = 0;
    std::uint64_t lines = 0;
    std::string selector;  // for `sendme`; only a summary has one

    // With no offset, size or selector.
    static Overview of(std::string_view article, IndexType type);
    static std::optional<Overview> parse(std::string_view line, IndexType type);
    [[nodiscard]] std::string str(IndexType type) const;  // with its LF
    // An article that has these headers and no text.
    [[nodiscard]] std::string as_article() const;
    friend bool operator==(const Overview&, const Overview&) = default;
};

}  // namespace soup
