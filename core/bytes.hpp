// Bytes to read that may be larger than memory, and the bounds-checked cursor that decoders read them by.
#pragma once

#include <memory>

#include "core/os/file.hpp"

namespace core {

// A stretch of a file or a string. Cheap to copy.
class Bytes {
public:
    Bytes() = default;
    explicit Bytes(std::string content);
    explicit Bytes(File file);
    Bytes(std::shared_ptr<const File> file, std::uint64_t start, std::uint64_t size);

    [[nodiscard]] std::uint64_t size() const { return size_; }
    // These two stop at the end.
    [[nodiscard]] Bytes slice(std::uint64_t offset, std::uint64_t size) const;
    [[nodiscard]] std::string read(std::uint64_t offset, std::uint64_t size) const;
    // `into` must lie within the bytes.
    void read_into(std::uint64_t offset, std::span<char> into) const;

    // Reads both.
    bool operator==(const Bytes& other) const;

private:
    std::shared_ptr<const File> file_;
    std::shared_ptr<const std::string> memory_;
    std::uint64_t start_ = 0;
    std::uint64_t size_ = 0;
};

// A view that it returns is valid until the next call.
class Cursor {
public:
    explicit Cursor(Bytes bytes) : bytes_(std::move(bytes)) {}

    [[nodiscard]] std::uint64_t offset() const { return offset_; }
    [[nodiscard]] std::uint64_t remaining() const { return bytes_.size() - offset_; }
    [[nodiscard]] bool at_end() const { return remaining() == 0; }
    void seek(std::uint64_t offset) { offset_ = std::min(offset, bytes_.size()); }
    void skip(std::uint64_t count) { offset_ += std::min(count, remaining()); }

    // Fewer than `count` bytes only at the end.
    std::string_view peek(std::size_t count);
    std::string_view take(std::size_t count);

    // The bytes before the next `end`, which is passed too. Null, without moving, if there are more than
    // `limit` of them or the bytes run out first; `remaining() > limit` tells which.
    std::optional<std::string_view> take_until(char end, std::size_t limit);
    // A line without its LF or CRLF; the last needs neither. Null, without moving, at the end or past `limit`.
    std::optional<std::string_view> take_line(std::size_t limit);

private:
    Bytes bytes_;
    std::uint64_t offset_ = 0;
    std::string window_;
    std::uint64_t window_start_ = 0;
};

}  // namespace core
