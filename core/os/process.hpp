// Runs a helper program without a shell, under a time limit.
#pragma once

#include <functional>
#include <vector>

#include "core/os/file.hpp"

namespace core {

struct Command {
    std::vector<std::string> arguments;  // the first is the program
    Path folder;                         // to run in; empty for ours
    std::string input;
    std::chrono::seconds time_limit{60};
    // Called with each piece of standard output, and `watch` several times a second. Either may throw, which ends
    // the program.
    std::function<void(std::string_view)> output;
    std::function<void()> watch;
};

struct Exit {
    int status = 0;  // 128 and the signal if one ended it
    bool timed_out = false;
    std::string errors;       // the start of its standard error
    std::string last_output;  // unless `Command::output` took it; arc and arj give their reasons there
    [[nodiscard]] bool ok() const { return status == 0 && !timed_out; }
};

// Searches PATH, unless the name has a slash.
std::optional<Path> find_program(std::string_view name);

// Throws TryLater if the program cannot be started.
Exit run(const Command& command);

}  // namespace core
