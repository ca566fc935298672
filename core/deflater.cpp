#include "core/deflater.hpp"

#include <isa-l/igzip_lib.h>
#include <xxhash.h>

#include "core/error.hpp"

namespace core {
namespace {

// Level 3 is 2% smaller and takes over half as long again.
constexpr std::uint32_t deflate_level = 2;
constexpr std::uint32_t level_bytes = ISAL_DEF_LVL2_DEFAULT;
constexpr std::uint32_t most_packed = Deflater::block_size + Deflater::block_size / 8;
constexpr std::size_t remembered_blocks = 32;

}  // namespace

Deflater& Deflater::of_this_thread() {
    thread_local Deflater deflater;
    return deflater;
}

Deflater::Deflater()
    : stream_(new isal_zstream), memory_(new std::uint8_t[level_bytes + most_packed]), recent_(remembered_blocks) {}

Deflater::~Deflater() = default;

std::string_view Deflater::deflate(std::string_view block) {
    const XXH128_hash_t wide = XXH3_128bits(block.data(), block.size());
    const std::pair<std::uint64_t, std::uint64_t> hash(wide.high64, wide.low64);
    for (const Result& result : recent_) {
        if (result.hash == hash) return result.packed;
    }
    std::uint8_t* output = memory_.get() + level_bytes;
    isal_deflate_stateless_init(stream_.get());
    stream_->level = deflate_level;
    stream_->level_buf = memory_.get();
    stream_->level_buf_size = level_bytes;
    stream_->flush = FULL_FLUSH;
    stream_->next_in = reinterpret_cast<std::uint8_t*>(const_cast<char*>(block.data()));
    stream_->avail_in = static_cast<std::uint32_t>(block.size());
    stream_->next_out = output;
    stream_->avail_out = most_packed;
    if (isal_deflate_stateless(stream_.get()) != COMP_OK) throw Error("the compressor failed");
    Result& result = recent_[made_++ % recent_.size()];
    result.packed.assign(reinterpret_cast<const char*>(output), stream_->total_out);
    result.hash = hash;
    return result.packed;
}

}  // namespace core
