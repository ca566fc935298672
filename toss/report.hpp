// What one run did, for the sysop.
#pragma once

#include <functional>
#include <map>

#include "toss/hub.hpp"

namespace toss {

struct Traffic {
    std::uint64_t packets_in = 0, messages_in = 0, duplicates = 0, held = 0;
    std::uint64_t packets_out = 0, messages_out = 0;
};

struct Report {
    std::map<std::string, Traffic> traffic;  // by link name
    std::vector<std::string> warnings;       // nothing was lost
    std::vector<std::string> held;           // a line for each file that went to bad/
    std::vector<std::string> troubles;       // errors that may be gone by the next run

    // Called now and then during long work, with a description of the current step.
    std::function<void(std::string_view)> progress;

    // These also write to the log. A link's trouble shows in `status` until a run handles the link without error.
    void warn(Log& log, std::string text);
    void trouble(Log& log, const hub::Link* link, std::string_view cause);

    std::map<hub::LinkKey, std::string> link_troubles;
};

// Runs `work`, and reports an exception as the trouble of `link`, which may be null. StoreError and UsageError are
// rethrown. Returns whether it succeeded.
bool continue_on_error(Hub& hub, Report& report, const hub::Link* link, const std::function<void()>& work);

}  // namespace toss
