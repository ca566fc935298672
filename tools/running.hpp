// What the commands that work on a hub share: opening it, and telling how a run went.
#pragma once

#include "tools/command.hpp"
#include "toss/report.hpp"

namespace tools {

// Refuses root on another user's hub, where it would leave files that the owner cannot change.
hub::Config load_config(const Invocation& invocation);

// Runs `work` under the lock. On a terminal it shows progress, and ends with warnings and a table. What was held and
// what went wrong goes to standard error in any case.
Status run_locked(toss::Hub& hub, const std::function<void(toss::Report&)>& work);

// The ending alone, for work that takes the lock itself.
Status conclude(const toss::Report& report);

}  // namespace tools
