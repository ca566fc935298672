#include "core/bytes.hpp"

#include <algorithm>

#include "core/error.hpp"

namespace core {

Bytes::Bytes(std::string content)
    : memory_(std::make_shared<const std::string>(std::move(content))), size_(memory_->size()) {}

Bytes::Bytes(File file) : file_(std::make_shared<const File>(std::move(file))), size_(file_->size()) {}

Bytes::Bytes(std::shared_ptr<const File> file, std::uint64_t start, std::uint64_t size)
    : file_(std::move(file)), start_(start), size_(size) {}

Bytes Bytes::slice(std::uint64_t offset, std::uint64_t size) const {
    Bytes part = *this;
    offset = std::min(offset, size_);
    part.start_ += offset;
    part.size_ = std::min(size, size_ - offset);
    return part;
}

std::string Bytes::read(std::uint64_t offset, std::uint64_t size) const {
    offset = std::min(offset, size_);
    std::string content(std::min(size, size_ - offset), '\0');
    read_into(offset, content);
    return content;
}

bool Bytes::operator==(const Bytes& other) const {
    constexpr std::uint64_t step = std::uint64_t{64} << 10U;
    if (size_ != other.size_) return false;
    for (std::uint64_t at = 0; at < size_; at += step) {
        if (read(at, step) != other.read(at, step)) return false;
    }
    return true;
}

void Bytes::read_into(std::uint64_t offset, std::span<char> into) const {
    if (into.empty()) return;
    if (memory_) {
        memory_->copy(into.data(), into.size(), start_ + offset);
    } else if (file_->read_at(start_ + offset, into) != into.size()) {
        throw TryLater(file_->path().string() + " became shorter while it was being read");
    }
}

std::string_view Cursor::peek(std::size_t count) {
    constexpr std::uint64_t min_window = std::uint64_t{64} << 10U;
    count = std::min<std::uint64_t>(count, remaining());
    if (offset_ < window_start_ || offset_ + count > window_start_ + window_.size()) {
        // Twice the request, so that peeking far ahead from one offset after another does not read each time.
        window_.resize(std::min(std::max<std::uint64_t>(2 * count, min_window), remaining()));
        window_start_ = offset_;
        bytes_.read_into(offset_, window_);
    }
    return std::string_view(window_).substr(offset_ - window_start_, count);
}

std::string_view Cursor::take(std::size_t count) {
    const std::string_view taken = peek(count);
    offset_ += taken.size();
    return taken;
}

std::optional<std::string_view> Cursor::take_until(char end, std::size_t limit) {
    const std::uint64_t most = limit < remaining() ? limit + 1 : remaining();
    for (std::uint64_t searched = 0; searched < most;) {
        const std::string_view ahead = peek(std::min(most, std::max<std::uint64_t>(4 * searched, 4096)));
        const std::size_t at = ahead.find(end, searched);
        if (at != std::string_view::npos) {
            offset_ += at + 1;
            return ahead.substr(0, at);
        }
        searched = ahead.size();
    }
    return std::nullopt;
}

std::optional<std::string_view> Cursor::take_line(std::size_t limit) {
    auto line = take_until('\n', limit);
    if (!line && !at_end() && remaining() <= limit) line = take(remaining());
    if (line && line->ends_with('\r')) line->remove_suffix(1);
    return line;
}

}  // namespace core
