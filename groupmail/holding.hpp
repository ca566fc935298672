// The group holding directory, from which others fetch files by update request. A file's time stamp is all that
// they go by, so it is never changed here. Failures throw TryLater.
#pragma once

#include <vector>

#include "groupmail/file_name.hpp"

namespace groupmail {

// A top star's next file.
struct Publication {
    FileName name;
    core::Instant stamp;
};

class Holding {
public:
    explicit Holding(core::Path folder) : folder_(std::move(folder)) {}

    // The name is that of this minute in the machine's zone, or the next that no file of this month has; null if
    // none is left. The stamp is 2 seconds or more after `last` and after every held file of the conference,
    // because DOS and binkd ignore a stamp's lowest bit.
    [[nodiscard]] std::optional<Publication> plan(const core::GroupId& id, core::Instant now,
                                                  std::optional<core::Instant> last) const;

    // Copies a file in, whole or not at all. It replaces a file of that name unless that one is newer, and believably
    // so.
    void add(const core::Path& file, const FileName& name, core::Instant stamp) const;

    // Removes the conference's files whose stamps are before `limit`, and returns how many.
    std::size_t expire(const core::GroupId& id, core::Instant limit) const;

    [[nodiscard]] std::vector<GroupFile> files(const core::GroupId& id) const { return list_group_files(folder_, id); }
    [[nodiscard]] core::Path path_of(const FileName& name) const;

private:
    core::Path folder_;
};

}  // namespace groupmail
