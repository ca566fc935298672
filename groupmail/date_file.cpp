#include "groupmail/date_file.hpp"

namespace groupmail {
namespace {

constexpr const char* failures_folder = "failed";

// Never leaves `path` with the time of its making, which would be taken for the date.
void put_stamp(const core::Path& path, core::Instant stamp) {
    core::make_folders(path.parent_path());
    const core::Path unfinished = path.parent_path() / ".date";
    core::File file = core::File::create(unfinished);
    file.set_modified(stamp);
    file.sync();
    core::rename_over(unfinished, path);
    core::sync_folder(path.parent_path());
}

}  // namespace

core::Path DateFile::path() const {
    const std::string name = id_.str() + ".!";
    return core::find_without_case(inbound_, name).value_or(inbound_ / name);
}

core::Path DateFile::deferred_path() const {
    return inbound_ / failures_folder / (id_.str() + ".!");
}

std::optional<core::Instant> DateFile::date() const {
    const auto info = core::file_info(path());
    if (!info) return std::nullopt;
    return info->modified;
}

bool DateFile::is_blocked(core::Instant stamp) const {
    const std::vector<GroupFile> failed = failures();
    return !failed.empty() && failed.front().stamp() <= stamp;
}

void DateFile::advance(core::Instant stamp) const {
    // A run may have died between setting this very date and syncing it.
    if (date() == stamp) core::sync_folder(inbound_);
    if (date() >= stamp) return;
    const core::Path file = is_blocked(stamp) ? deferred_path() : path();
    const auto present = core::file_info(file);
    if (!present || present->modified < stamp) put_stamp(file, stamp);
}

void DateFile::note_failure(const FileName& name, core::Instant stamp) const {
    // No request brings back a file that the date has passed, so it would hold the date for nothing.
    if (date() < stamp) put_stamp(inbound_ / failures_folder / name.str(), stamp);
}

void DateFile::clear_failure(const FileName& name) const {
    const auto marker = core::file_info(inbound_ / failures_folder / name.str());
    if (!marker) return;
    core::remove_file(marker->path);
    advance(marker->modified);
    if (const auto deferred = core::file_info(deferred_path())) advance(deferred->modified);
    if (failures().empty()) core::remove_file(deferred_path());
}

std::vector<GroupFile> DateFile::failures() const {
    return list_group_files(inbound_ / failures_folder, id_);
}

std::optional<core::Instant> DateFile::request_time(const std::vector<core::Path>& folders, core::Instant now) const {
    std::optional<core::Instant> time = date();
    for (const core::Path& folder : folders) {
        for (const GroupFile& file : list_group_files(folder, id_)) {
            if (time < file.stamp() && !is_blocked(file.stamp()) && !is_far_ahead(file.stamp(), now))
                time = file.stamp();
        }
    }
    return time;
}

}  // namespace groupmail
