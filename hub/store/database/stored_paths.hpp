// Paths within the hub's folder are stored relative to it, so that a hub can be moved whole.
#pragma once

#include "core/os/file.hpp"

namespace hub {

class StoredPaths {
public:
    explicit StoredPaths(core::Path folder) : folder_(std::move(folder)) {}

    [[nodiscard]] std::string to_stored(const core::Path& path) const {
        return (path.string().starts_with(folder_.string() + '/') ? path.lexically_relative(folder_) : path).string();
    }
    [[nodiscard]] core::Path from_stored(const core::Path& path) const {
        return path.is_absolute() ? path : folder_ / path;
    }

private:
    core::Path folder_;
};

}  // namespace hub
