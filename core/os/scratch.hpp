// Names and folders for files of our own making. Failures throw TryLater.
#pragma once

#include "core/os/file.hpp"

namespace core {

// 16 random hex digits.
std::string random_token();
// A name from a packet, made safe as the name of a file: no folders, no leading dot, at most 100 bytes.
std::string safe_file_name(std::string_view name);

Path temporary_folder();  // $TMPDIR or /tmp

// A new folder that is removed with all in it.
class ScratchFolder : boost::noncopyable {
public:
    explicit ScratchFolder(const Path& parent);
    ~ScratchFolder();
    [[nodiscard]] const Path& path() const { return path_; }

private:
    Path path_;
};

}  // namespace core
