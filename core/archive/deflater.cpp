#include "core/archive/deflater.hpp"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#include <xxhash.h>

#include <algorithm>
#include <array>

#include "core/error.hpp"

namespace core {
namespace {

constexpr std::size_t remembered_blocks = 32;

Deflater::Packed deflate_block(std::string block) {
    struct Workspace {
        isal_zstream stream;
        std::array<std::uint8_t, ISAL_DEF_LVL2_DEFAULT> tables;
        std::array<std::uint8_t, Deflater::block_size + Deflater::block_size / 8> output;
    };
    // Left unset, so that a small archive touches little of it.
    thread_local const auto space = std::make_unique_for_overwrite<Workspace>();
    isal_zstream& stream = space->stream;
    isal_deflate_stateless_init(&stream);
    // Level 1 is no faster, and level 3 is 2% smaller and takes over half as long again.
    stream.level = 2;
    stream.level_buf = space->tables.data();
    stream.level_buf_size = static_cast<std::uint32_t>(space->tables.size());
    stream.flush = FULL_FLUSH;
    stream.next_in = reinterpret_cast<std::uint8_t*>(block.data());
    stream.avail_in = static_cast<std::uint32_t>(block.size());
    stream.next_out = space->output.data();
    stream.avail_out = static_cast<std::uint32_t>(space->output.size());
    if (isal_deflate_stateless(&stream) != COMP_OK) throw Error("the compressor failed");
    return {{reinterpret_cast<const char*>(space->output.data()), stream.total_out},
            static_cast<std::uint32_t>(block.size()),
            crc32_gzip_refl(0, reinterpret_cast<const unsigned char*>(block.data()), block.size())};
}

}  // namespace

Deflater& Deflater::of_this_thread() {
    thread_local Deflater deflater;
    return deflater;
}

Deflater::Ticket Deflater::start(std::string block) {
    const XXH128_hash_t wide = XXH3_128bits(block.data(), block.size());
    const std::pair<std::uint64_t, std::uint64_t> hash(wide.high64, wide.low64);
    const auto known = std::ranges::find(recent_, hash, &Recent::hash);
    if (known != recent_.end()) return known->ticket;

    if (recent_.size() == remembered_blocks) recent_.pop_front();
    // The job lets go of the block, since it lives as long as its ticket.
    recent_.push_back(
        {hash, workers.start([block = std::move(block)]() mutable { return deflate_block(std::move(block)); })});
    return recent_.back().ticket;
}

}  // namespace core
