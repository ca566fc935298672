// What the commands that work on a hub share: opening it, and telling how a run went.
#pragma once

#include "tools/qwkhub/command.hpp"
#include "toss/report.hpp"

namespace tools {

// Refuses root on another user's hub, where it would leave files that the owner cannot change.
hub::Config load_config(const Invocation& invocation);

// A command's action that opens the hub, and gives it to `action` with the options.
template <class Options>
auto on_hub(std::shared_ptr<Options> options, Status (*action)(toss::Hub&, const Options&)) {
    return [options, action](const Invocation& invocation) {
        toss::Hub hub(load_config(invocation));
        return action(hub, *options);
    };
}

// Runs `work` under the lock. On a terminal it shows progress, and ends with warnings and a table. What was held and
// what went wrong goes to standard error in any case.
Status run_locked(toss::Hub& hub, const std::function<void(toss::Report&)>& work);

// The ending alone, for work that takes the lock itself.
Status conclude(const toss::Report& report);

}  // namespace tools
