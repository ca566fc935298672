// The one way to read what libarchive cannot: ARC, ARJ, and the early methods of ZIP, LHA and RAR. We read the
// directory, hold it to the limits and check each member's CRC. A helper program only expands the data.
#pragma once

#include "core/archive/directory.hpp"
#include "core/archive/unpacking.hpp"

namespace core {

// The programs that can expand this kind, in the order in which they are tried. Each has a package of its name.
std::vector<std::string_view> helpers_for(ArchiveKind kind);

// `directory` is not cut off. Throws BadInput unless one of the helpers gives every member whole.
Contents unpack_with_helper(ArchiveKind kind, const Bytes& archive, const Directory& directory, const Limits& limits,
                            const Path& scratch);

}  // namespace core
