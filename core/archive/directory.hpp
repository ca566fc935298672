// Reads an archive's directory without expanding anything. We do this ourselves because libarchive and the helpers
// take an archive that stops between two members for a whole one, and pass over whatever follows its end.
#pragma once

#include <vector>

#include "core/archive/archive_kind.hpp"
#include "core/archive/completeness.hpp"

namespace core {

struct ListedMember {
    enum class Type : std::uint8_t { file, folder, other };

    std::string path;
    std::uint64_t size = 0;
    std::uint32_t crc = 0;  // 16 bits in ARC and LHA
    Type type = Type::file;
};

struct Directory {
    Completeness completeness = Completeness::cut_off;
    // For ZIP, LHA, RAR before version 5, ARC and ARJ, in the archive's order.
    std::vector<ListedMember> members;
    bool needs_helper = false;  // a member has a method that libarchive lacks
    std::uint64_t end = 0;      // the archive's size, without what follows it
    // The bytes beside the archive that are no padding or advert. They may be members whose header was destroyed.
    std::uint64_t stray_bytes = 0;
};

// `kind` is no compressed file. Throws BadInput past `limits.members`.
Directory read_directory(ArchiveKind kind, const Bytes& archive, const Limits& limits);

}  // namespace core
