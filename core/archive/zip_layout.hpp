// The records of a ZIP archive, as far as PKZIP 2 has them.
#pragma once

#include "core/layout.hpp"

namespace core {

inline constexpr std::uint16_t zip_deflated = 8;

// What the local header and the directory both say of a member.
struct ZipFacts {
    Le16 min_version = 20;
    Le16 flags = 0;
    Le16 method = zip_deflated;
    Le16 time, date;
    Le32 crc, packed_size, size;
    Le16 name_size, extra_size;
};

struct ZipLocalHeader {
    Le32 mark = 0x04034B50;
    ZipFacts facts;
};

struct ZipDirectoryEntry {
    Le32 mark = 0x02014B50;
    Le16 made_by = 20;
    ZipFacts facts;
    Le16 comment_size, disk, internal_attributes;
    Le32 external_attributes, offset;
};

struct ZipEnd {
    Le32 mark = 0x06054B50;
    Le16 disk, directory_disk, entries_here, entries;
    Le32 directory_size, directory_offset;
    Le16 comment_size;
};

}  // namespace core
