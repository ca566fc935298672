// Copies a long write-ahead log into the database on another thread, so that an export need not wait for it.
// It is only early work: should it fail, SQLite does it later.
#pragma once

#include <thread>

#include "core/os/file.hpp"

namespace hub {

class BackgroundCheckpoint {
public:
    explicit BackgroundCheckpoint(const core::Path& database);

private:
    std::jthread thread_;
};

}  // namespace hub
