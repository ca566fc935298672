// Where in the configuration something is declared.
#pragma once

#include "core/os/file.hpp"

namespace hub {

// Where the configuration declares something. No file: the hub made it.
struct Location {
    core::Path file;
    int line = 0;
    [[nodiscard]] std::string str() const { return file.string() + ':' + std::to_string(line); }
};

}  // namespace hub
