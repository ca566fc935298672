// Compresses blocks that stand alone: any run of them, closed by `stream_end`, is a deflate stream.
// Links that are packed together often get the same bytes, so a block that was given lately is not compressed again.
#pragma once

#include <cstdint>
#include <string>

#include "core/os/workers.hpp"

namespace core {

class Deflater {
public:
    static constexpr std::size_t block_size = std::size_t{256} << 10U;
    static constexpr std::string_view stream_end{"\3\0", 2};  // an empty last block

    struct Packed {
        std::string bytes;
        std::uint32_t size = 0, crc = 0;  // of the block as it was given
    };
    using Ticket = std::shared_future<Packed>;

    // One for each thread that writes archives, which is how those archives come to share.
    static Deflater& of_this_thread();

    // `block` has at most `block_size` bytes.
    Ticket start(std::string block);

    Workers workers;

private:
    struct Recent {
        std::pair<std::uint64_t, std::uint64_t> hash;
        Ticket ticket;
    };
    std::deque<Recent> recent_;
};

}  // namespace core
