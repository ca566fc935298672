// ARC, ARJ and the methods of PKZIP 1, which libarchive cannot expand. We read the directory and hold it to
// the limits; Debian's arc, arj or unzip expands the data.
#pragma once

#include "core/archive/unpacking.hpp"

namespace core {

bool looks_like_arc(std::string_view start);
bool looks_like_arj(std::string_view start);

void unpack_arc(const Path& file, Unpacking& into, Problems& problems);
void unpack_arj(const Path& file, Unpacking& into, Problems& problems);

struct ListedMember {
    std::string name;
    std::uint64_t size = 0;
};
// `members` is the whole directory, in its order.
void unpack_old_zip(const Path& file, const std::vector<ListedMember>& members, Unpacking& into);

}  // namespace core
