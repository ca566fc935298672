// The hub's log: a line for each packet and each trouble. Safe for several threads and processes.
#pragma once

#include <mutex>

#include "core/os/file.hpp"

namespace toss {

class Log {
public:
    explicit Log(core::Path file) : file_(std::move(file)) {}

    // Adds the time and removes control characters. The file is opened for each line, so it can be rotated at any
    // time. Mail does not stop for a log: a failure is kept for `take_failure`.
    void write(std::string_view line);
    std::optional<std::string> take_failure();

private:
    core::Path file_;
    std::mutex mutex_;
    std::optional<std::string> failure_;
};

}  // namespace toss
