// Compresses blocks that stand alone: any run of them, closed by `stream_end`, is a deflate stream. Links that are
// packed together often get the same bytes, so it remembers its recent results and compresses such a block once.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

struct isal_zstream;

namespace core {

class Deflater {
public:
    static constexpr std::size_t block_size = std::size_t{256} << 10U;
    static constexpr std::string_view stream_end{"\3\0", 2};  // an empty last block

    // One for each thread, which is how the archives written on it come to share.
    static Deflater& of_this_thread();

    Deflater();
    ~Deflater();

    // `block` has at most `block_size` bytes. The result is valid until the next call.
    std::string_view deflate(std::string_view block);

private:
    struct Result {
        std::pair<std::uint64_t, std::uint64_t> hash;
        std::string packed;
    };

    std::unique_ptr<isal_zstream> stream_;
    std::unique_ptr<std::uint8_t[]> memory_;  // left unset, so that a small archive touches little of it
    std::vector<Result> recent_;
    std::size_t made_ = 0;
};

}  // namespace core
