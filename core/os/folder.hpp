// Names in folders, changed so that a crash leaves the old state or the new one. Failures throw TryLater.
#pragma once

#include <vector>

#include "core/os/file.hpp"

namespace core {

struct FileInfo {
    Path path;
    std::uint64_t size = 0;
    Instant modified;
    [[nodiscard]] std::string name() const { return path.filename().string(); }
};

// Null unless it is a regular file.
std::optional<FileInfo> file_info(const Path& path);
bool path_exists(const Path& path);
bool is_folder(const Path& path);
// The path itself if it exists, else its nearest parent that does.
Path nearest_existing(Path path);

// The user who owns it; null if it is missing.
std::optional<unsigned> owner_of(const Path& path);
// Whether this user can change the file, and can make files beside it that its owner can change too.
bool is_shared_with_us(const Path& file);

// Everything in it, by name; nothing if it is missing.
std::vector<std::string> list_names(const Path& folder);
// Its regular files whose names do not begin with a dot, oldest first. Our unfinished files begin with one.
std::vector<FileInfo> list_files(const Path& folder);
// The entry with that name in any letter case.
std::optional<Path> find_without_case(const Path& folder, std::string_view name);

// Creates what is missing, and syncs each parent.
void make_folders(const Path& folder);
void sync_folder(const Path& folder);

// These three do not sync the folder.
void rename_over(const Path& from, const Path& to);
[[nodiscard]] bool rename_if_free(const Path& from, const Path& to);
void remove_file(const Path& path);  // a missing file is no error

// These two are atomic and durable, and replace what is there. The copy keeps the time stamp.
void write_durably(const Path& path, std::string_view content, unsigned mode = 0666);
void copy_durably(const Path& from, const Path& to);

}  // namespace core
