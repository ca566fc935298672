// An open file. Every failure throws TryLater with the path.
#pragma once

#include <boost/core/noncopyable.hpp>
#include <boost/filesystem/path.hpp>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/os/time.hpp"

namespace core {

using Path = boost::filesystem::path;

class File {
public:
    static File open(const Path& path);                          // to read
    static File create(const Path& path, unsigned mode = 0666);  // emptied if it exists
    static std::optional<File> create_new(const Path& path);     // null if it exists
    static File open_to_change(const Path& path);                // created if missing
    // Null if it is missing. NFS locks only a file that is open for writing.
    static std::optional<File> open_to_lock(const Path& path);
    static File open_to_append(const Path& path);  // created if missing
    static File scratch(const Path& folder);       // has no name; goes when closed

    File(File&& other) noexcept;
    File& operator=(File&& other) noexcept;
    ~File();

    // Fills `into` unless the file ends first; returns the count.
    [[nodiscard]] std::size_t read_at(std::uint64_t offset, std::span<char> into) const;
    void write(std::string_view bytes);
    void write_at(std::uint64_t offset, std::string_view bytes);
    void truncate(std::uint64_t size);
    void set_modified(Instant time);
    void sync();
    // Sets the disk to work on what has been written, so that `sync` waits less. It promises nothing.
    void start_syncing();

    // An advisory lock that ends with the process. False if another holds it.
    bool try_lock();
    // Whether some process has it open for writing, or null if the kernel will not tell: it tells only the file's
    // owner, and only of a local disk.
    [[nodiscard]] std::optional<bool> is_being_written() const;

    [[nodiscard]] std::uint64_t size() const;
    [[nodiscard]] const Path& path() const { return path_; }
    [[nodiscard]] int descriptor() const { return descriptor_; }

private:
    File(int descriptor, Path path);

    int descriptor_;
    Path path_;
};

std::string read_file(const Path& path);

}  // namespace core
