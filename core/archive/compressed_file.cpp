#include "core/archive/compressed_file.hpp"

#include <zlib.h>

#include "core/error.hpp"

namespace core {
namespace {

// With zlib, since libarchive does not look at gzip's checksum.
std::optional<std::string> gunzip(const Bytes& file, const ByteReceiver& receive) {
    constexpr int gzip_only = 16;
    constexpr std::size_t step = std::size_t{64} << 10U;
    z_stream stream{};
    if (inflateInit2(&stream, gzip_only + MAX_WBITS) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
    std::string output(step, '\0');
    for (Cursor cursor(file);;) {
        const std::string_view input = cursor.peek(step);
        stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(input.data()));
        stream.avail_in = static_cast<uInt>(input.size());
        stream.next_out = reinterpret_cast<Bytef*>(output.data());
        stream.avail_out = step;
        const int result = inflate(&stream, Z_NO_FLUSH);
        if (result != Z_OK && result != Z_STREAM_END) return stream.msg != nullptr ? stream.msg : "it ends too soon";
        cursor.skip(input.size() - stream.avail_in);
        receive({output.data(), step - stream.avail_out});
        if (result == Z_OK) continue;
        // Padding may follow, or another compressed file that was appended.
        while (cursor.peek(1).find_first_of(std::string_view("\x1A\0", 2)) == 0) cursor.skip(1);
        if (cursor.at_end()) return std::nullopt;
        inflateReset(&stream);
    }
}

}  // namespace

std::optional<std::string> decompress(ArchiveKind kind, const Bytes& file, const Limits& limits,
                                      const ByteReceiver& receive) {
    std::uint64_t size = 0;
    const ByteReceiver count = [&](std::string_view piece) {
        if ((size += piece.size()) > limits.unpacked_bytes)
            throw_limit("the unpacked size", "unpacked_bytes", limits.unpacked_bytes);
        receive(piece);
    };
    if (kind == ArchiveKind::gzip) return gunzip(file, count);
    Libarchive reader(kind, file);
    return reader.next() ? reader.copy_member(count) : reader.failure();
}

}  // namespace core
