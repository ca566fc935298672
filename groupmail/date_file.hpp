// How far a conference has been processed: the time stamp of ID.! in the group inbound directory.
//
// A file that failed leaves an empty marker with its stamp beside it, which keeps the date before that stamp in later
// runs too, so that the next update request brings the file again. Failures throw TryLater.
#pragma once

#include <vector>

#include "groupmail/file_name.hpp"

namespace groupmail {

class DateFile {
public:
    DateFile(core::Path inbound, core::GroupId id) : inbound_(std::move(inbound)), id_(std::move(id)) {}

    [[nodiscard]] std::optional<core::Instant> date() const;

    // Moves the date up to a processed file's stamp, or has that wait while a failed file is as old or older.
    // Never moves it back.
    void advance(core::Instant stamp) const;

    void note_failure(const FileName& name, core::Instant stamp) const;
    // The date goes on as if the file had been processed.
    void clear_failure(const FileName& name) const;
    // The markers, oldest first.
    [[nodiscard]] std::vector<GroupFile> failures() const;

    // The time for an update request: the date, or the stamp of a later file that waits in one of `folders`.
    [[nodiscard]] std::optional<core::Instant> request_time(const std::vector<core::Path>& folders,
                                                            core::Instant now) const;

private:
    [[nodiscard]] core::Path path() const;
    [[nodiscard]] core::Path deferred_path() const;
    [[nodiscard]] bool is_blocked(core::Instant stamp) const;

    core::Path inbound_;
    core::GroupId id_;
};

}  // namespace groupmail
