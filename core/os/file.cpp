#include "core/os/file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <utility>

#include "core/error.hpp"
#include "core/os/folder.hpp"
#include "core/os/scratch.hpp"

namespace core {
namespace {

int open_descriptor(const Path& path, int flags, unsigned mode, const char* action) {
    const int descriptor = ::open(path.c_str(), flags | O_CLOEXEC, mode);
    if (descriptor < 0) throw_errno(action + path.string());
    return descriptor;
}

}  // namespace

File::File(int descriptor, Path path) : descriptor_(descriptor), path_(std::move(path)) {}

File::File(File&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)), path_(std::move(other.path_)) {}

File& File::operator=(File&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    path_.swap(other.path_);
    return *this;
}

File::~File() {
    if (descriptor_ >= 0) ::close(descriptor_);
}

File File::open(const Path& path) {
    return {open_descriptor(path, O_RDONLY, 0, "read "), path};
}

File File::create(const Path& path, unsigned mode) {
    return {open_descriptor(path, O_RDWR | O_CREAT | O_TRUNC, mode, "create "), path};
}

std::optional<File> File::create_new(const Path& path) {
    const int descriptor = ::open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor >= 0) return File(descriptor, path);
    if (errno == EEXIST) return std::nullopt;
    throw_errno("create " + path.string());
}

File File::open_to_change(const Path& path) {
    return {open_descriptor(path, O_RDWR | O_CREAT, 0666, "open "), path};
}

std::optional<File> File::open_to_lock(const Path& path) {
    int descriptor = ::open(path.c_str(), O_RDWR | O_CLOEXEC);
    // On a local disk, another user's file can be locked all the same.
    if (descriptor < 0 && errno == EACCES) descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) return File(descriptor, path);
    if (errno == ENOENT) return std::nullopt;
    throw_errno("open " + path.string());
}

File File::open_to_append(const Path& path) {
    return {open_descriptor(path, O_WRONLY | O_CREAT | O_APPEND, 0666, "open "), path};
}

File File::scratch(const Path& folder) {
    const Path path = folder / "scratch";
    const int descriptor = ::open(folder.c_str(), O_RDWR | O_TMPFILE | O_CLOEXEC, 0600);
    if (descriptor >= 0) return {descriptor, path};
    if (errno != EOPNOTSUPP && errno != EISDIR) throw_errno("create a file in " + folder.string());
    File file = create(folder / (".scratch-" + random_token()), 0600);
    remove_file(file.path());
    return file;
}

std::size_t File::read_at(std::uint64_t offset, std::span<char> into) const {
    std::size_t done = 0;
    while (done < into.size()) {
        const ssize_t count =
            ::pread(descriptor_, into.data() + done, into.size() - done, static_cast<off_t>(offset + done));
        if (count == 0) break;
        if (count < 0 && errno != EINTR) throw_errno("read " + path_.string());
        if (count > 0) done += static_cast<std::size_t>(count);
    }
    return done;
}

void File::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
        if (count < 0 && errno != EINTR) throw_errno("write " + path_.string());
        if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
    }
}

void File::write_at(std::uint64_t offset, std::string_view bytes) {
    for (std::size_t done = 0; done < bytes.size();) {
        const ssize_t count =
            ::pwrite(descriptor_, bytes.data() + done, bytes.size() - done, static_cast<off_t>(offset + done));
        if (count < 0 && errno != EINTR) throw_errno("write " + path_.string());
        if (count > 0) done += static_cast<std::size_t>(count);
    }
}

void File::truncate(std::uint64_t size) {
    if (::ftruncate(descriptor_, static_cast<off_t>(size)) != 0) throw_errno("shorten " + path_.string());
}

void File::set_modified(Instant time) {
    const std::array<timespec, 2> times{{{0, UTIME_OMIT}, {to_unix(time), 0}}};
    if (::futimens(descriptor_, times.data()) != 0) throw_errno("set the time of " + path_.string());
}

void File::sync() {
    if (::fsync(descriptor_) != 0) throw_errno("sync " + path_.string());
}

void File::start_syncing() {
    // A failure to write is kept for fsync to report.
    ::sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE);
}

bool File::try_lock() {
    if (::flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return true;
    if (errno == EWOULDBLOCK) return false;
    throw_errno("lock " + path_.string());
}

std::optional<bool> File::is_being_written() const {
    // A read lease is refused while anyone has the file open for writing. Should a writer come in the instant
    // that we hold it, the kernel signals us; SIGURG is ignored where SIGIO would kill.
    ::fcntl(descriptor_, F_SETSIG, SIGURG);
    if (::fcntl(descriptor_, F_SETLEASE, F_RDLCK) != 0) return errno == EAGAIN ? std::optional(true) : std::nullopt;
    ::fcntl(descriptor_, F_SETLEASE, F_UNLCK);
    return false;
}

std::uint64_t File::size() const {
    struct stat status {};
    if (::fstat(descriptor_, &status) != 0) throw_errno("examine " + path_.string());
    return static_cast<std::uint64_t>(status.st_size);
}

std::string read_file(const Path& path) {
    const File file = File::open(path);
    std::string content;
    std::array<char, 16384> block{};
    // Pipes and files under /proc have no size to ask for.
    while (true) {
        const ssize_t count = ::read(file.descriptor(), block.data(), block.size());
        if (count == 0) return content;
        if (count < 0 && errno != EINTR) throw_errno("read " + path.string());
        if (count > 0) content.append(block.data(), static_cast<std::size_t>(count));
    }
}

}  // namespace core
