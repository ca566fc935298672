#include "core/os/folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <boost/filesystem/directory.hpp>
#include <cerrno>

#include "core/error.hpp"
#include "core/text/ascii.hpp"

namespace core {
namespace {

std::optional<struct stat> status_of(const Path& path) {
    struct stat status {};
    if (::stat(path.c_str(), &status) == 0) return status;
    if (errno == ENOENT || errno == ENOTDIR || errno == ELOOP || errno == ENAMETOOLONG) return std::nullopt;
    throw_errno("examine " + path.string());
}

Path folder_of(const Path& path) {
    return path.has_parent_path() ? path.parent_path() : Path(".");
}

// The temporary name depends on the final one alone, so a second try clears what a killed one left.
template <class Fill>
void replace_durably(const Path& path, unsigned mode, const Fill& fill) {
    const Path temporary = folder_of(path) / (".new-" + path.filename().string());
    try {
        File file = File::create(temporary, mode);
        fill(file);
        file.sync();
        rename_over(temporary, path);
    } catch (const TryLater&) {
        ::unlink(temporary.c_str());
        throw;
    }
    sync_folder(folder_of(path));
}

}  // namespace

std::optional<FileInfo> file_info(const Path& path) {
    const auto status = status_of(path);
    if (!status || !S_ISREG(status->st_mode)) return std::nullopt;
    return FileInfo{path, static_cast<std::uint64_t>(status->st_size), from_unix(status->st_mtime)};
}

bool path_exists(const Path& path) {
    return status_of(path).has_value();
}

bool is_folder(const Path& path) {
    const auto status = status_of(path);
    return status && S_ISDIR(status->st_mode);
}

Path nearest_existing(Path path) {
    while (::access(path.c_str(), F_OK) != 0 && path.has_parent_path()) path = path.parent_path();
    return path;
}

std::optional<unsigned> owner_of(const Path& path) {
    struct stat status {};
    return ::stat(path.c_str(), &status) == 0 ? std::optional(status.st_uid) : std::nullopt;
}

bool is_shared_with_us(const Path& file) {
    struct stat status {};
    struct stat folder {};
    if (::stat(file.c_str(), &status) != 0 || ::stat(file.parent_path().c_str(), &folder) != 0) return false;
    const gid_t group_of_new_files = (folder.st_mode & S_ISGID) != 0 ? folder.st_gid : ::getegid();
    return (status.st_uid == 0 || group_of_new_files == status.st_gid) &&
           ::faccessat(AT_FDCWD, file.c_str(), W_OK, AT_EACCESS) == 0;
}

std::vector<std::string> list_names(const Path& folder) {
    std::vector<std::string> names;
    boost::system::error_code error;
    for (boost::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error))
        names.push_back(entry->path().filename().string());
    if (error && error.value() != ENOENT)
        throw TryLater(fmt::format("cannot list {}: {}", folder.string(), error.message()));
    std::ranges::sort(names);
    return names;
}

std::vector<FileInfo> list_files(const Path& folder) {
    std::vector<FileInfo> files;
    for (const std::string& name : list_names(folder)) {
        if (name.starts_with('.')) continue;
        if (auto info = file_info(folder / name)) files.push_back(std::move(*info));
    }
    std::stable_sort(files.begin(), files.end(),
                     [](const FileInfo& a, const FileInfo& b) { return a.modified < b.modified; });
    return files;
}

std::optional<Path> find_without_case(const Path& folder, std::string_view name) {
    for (const std::string& each : list_names(folder)) {
        if (iequals(each, name)) return folder / each;
    }
    return std::nullopt;
}

void make_folders(const Path& folder) {
    if (folder.empty() || is_folder(folder)) return;
    make_folders(folder.parent_path());
    if (::mkdir(folder.c_str(), 0777) != 0) {
        const int cause = errno;
        if (cause == EEXIST && is_folder(folder)) return;
        errno = cause == EEXIST ? ENOTDIR : cause;
        throw_errno("create the folder " + folder.string());
    }
    try {
        sync_folder(folder_of(folder));
    } catch (const TryLater&) {
        // Otherwise the next call would take it for durable.
        ::rmdir(folder.c_str());
        throw;
    }
}

void sync_folder(const Path& folder) {
    File::open(folder).sync();
}

void rename_over(const Path& from, const Path& to) {
    if (::rename(from.c_str(), to.c_str()) != 0)
        throw_errno(fmt::format("rename {} to {}", from.string(), to.string()));
}

bool rename_if_free(const Path& from, const Path& to) {
    if (::renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0) return true;
    if (errno == EEXIST) return false;
    if (errno != EINVAL && errno != ENOSYS) throw_errno(fmt::format("rename {} to {}", from.string(), to.string()));
    // NFS lacks the flag.
    if (path_exists(to)) return false;
    rename_over(from, to);
    return true;
}

void remove_file(const Path& path) {
    if (::unlink(path.c_str()) != 0 && errno != ENOENT) throw_errno("delete " + path.string());
}

void write_durably(const Path& path, std::string_view content, unsigned mode) {
    replace_durably(path, mode, [&](File& file) { file.write(content); });
}

void copy_durably(const Path& from, const Path& to) {
    const File source = File::open(from);
    const auto info = file_info(from);
    replace_durably(to, 0666, [&](File& file) {
        std::string block(std::size_t{256} << 10U, '\0');
        std::uint64_t offset = 0;
        while (const std::size_t count = source.read_at(offset, block)) {
            file.write({block.data(), count});
            offset += count;
        }
        if (info) file.set_modified(info->modified);
    });
}

}  // namespace core
