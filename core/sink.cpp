#include "core/sink.hpp"

#include <utility>

namespace core {
namespace {
constexpr std::size_t sink_block = std::size_t{128} << 10U;
}

void Sink::copy(const Bytes& bytes) {
    std::string block;
    for (std::uint64_t offset = 0; offset < bytes.size(); offset += block.size()) {
        block.resize(std::min<std::uint64_t>(sink_block, bytes.size() - offset));
        bytes.read_into(offset, block);
        write(block);
    }
}

void Buffer::write(std::string_view bytes) {
    pending_.append(bytes);
    if (pending_.size() >= sink_block) flush();
}

void Buffer::flush() {
    if (!file_) file_ = File::scratch(folder_);
    file_->write(pending_);
    flushed_ += pending_.size();
    pending_.clear();
}

Bytes Buffer::take() {
    if (!file_) return Bytes(std::exchange(pending_, {}));
    flush();
    flushed_ = 0;
    return Bytes(*std::exchange(file_, std::nullopt));
}

}  // namespace core
