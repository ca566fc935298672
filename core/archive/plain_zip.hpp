// The fast way for the usual archive: a sound ZIP of deflated files, expanded by ISA-L.
#pragma once

#include "core/archive/archive_reader.hpp"

namespace core {

// Null for anything else, damage included: libarchive then reads it, and says what is wrong.
// Throws BadInput past a limit.
std::optional<Contents> unpack_plain_zip(const Bytes& archive, const Limits& limits, const Path& scratch);

}  // namespace core
