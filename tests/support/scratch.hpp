// What unit tests share: a folder that goes away, and bytes from a literal.
#pragma once

#include <doctest/doctest.h>

#include <fstream>

#include "core/bytes.hpp"
#include "core/os/folder.hpp"
#include "core/os/scratch.hpp"

namespace tests {

class Scratch {
public:
    [[nodiscard]] const core::Path& path() const { return folder_.path(); }

    core::Path write(const std::string& name, std::string_view content) {
        core::Path file = path() / name;
        core::make_folders(file.parent_path());
        std::ofstream(file.string(), std::ios::binary) << content;
        return file;
    }

private:
    core::ScratchFolder folder_{core::temporary_folder()};
};

inline core::Bytes bytes(std::string content) {
    return core::Bytes(std::move(content));
}

}  // namespace tests
