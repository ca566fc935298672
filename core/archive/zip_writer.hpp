// Writes ZIP with ISA-L's deflate, which is over ten times as fast as the zlib in libarchive.
#pragma once

#include "core/archive/archive_writer.hpp"

namespace core {

// Sizes stand in each local header and nothing newer than PKZIP 2 is used, so DOS programs read it.
// That limits the file and each member to 4 GiB; past that it throws Error.
std::unique_ptr<ArchiveWriter> open_zip(File& file);

}  // namespace core
