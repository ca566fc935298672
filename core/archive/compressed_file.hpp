// Expands a file that gzip, compress, bzip2 or xz has made.
#pragma once

#include "core/archive/libarchive.hpp"

namespace core {

// What is wrong with the file, if anything; then none of what was received can be trusted. Throws BadInput past
// `limits.unpacked_bytes`.
std::optional<std::string> decompress(ArchiveKind kind, const Bytes& file, const Limits& limits,
                                      const ByteReceiver& receive);

}  // namespace core
