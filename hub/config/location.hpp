// Where in the configuration something is declared.
#pragma once

#include "core/os/file.hpp"

namespace hub {

// An empty `file` means an auto-created area or a built-in link.
struct Location {
    core::Path file;
    int line = 0;
    [[nodiscard]] std::string str() const { return file.string() + ':' + std::to_string(line); }
};

}  // namespace hub
