// Opens an archive of any kind, known by its content, within the limits. Member names are never used as paths.
#pragma once

#include <vector>

#include "core/archive/archive_kind.hpp"
#include "core/bytes.hpp"
#include "core/limits.hpp"
#include "core/problems.hpp"

namespace core {

struct Member {
    std::string name;  // without folders
    Bytes bytes;
};

struct Contents {
    std::vector<Member> members;  // in the archive's order
    bool is_archive = false;

    // The first with that name, in any case.
    [[nodiscard]] const Member* find(std::string_view name) const;
};

inline bool is_archive(const Bytes& bytes) {
    return archive_kind(bytes) != ArchiveKind::none;
}

// The members of an archive, the files of a folder, or a plain file as the one member `name`. Data is kept in a
// nameless file in `scratch`. A member that is damaged or cut off is left out and noted in `problems`.
// Throws BadInput past a limit, for a member that is a link or whose name climbs out, and for a missing helper.
// A member may itself be an archive (an attachment, say); it is never opened.
Contents unpack(const Path& file, std::string_view name, const Limits& limits, const Path& scratch, Problems& problems);

}  // namespace core
