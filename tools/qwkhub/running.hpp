// What the commands that work on a hub share: opening it, and telling how a run went.
#pragma once

#include "tools/qwkhub/command.hpp"
#include "toss/report.hpp"
#include "toss/writer.hpp"

namespace tools {

// Refuses root on another user's hub, where it would leave files that the owner cannot change.
hub::Config load_config(const Invocation& invocation);

// A command's action that opens the hub for reading, and gives it to `action` with the options.
template <class Options, class Result>
auto on_hub(std::shared_ptr<Options> options, Result (*action)(toss::Hub&, const Options&)) {
    return [options, action](const Invocation& invocation) {
        toss::Hub hub(load_config(invocation));
        return action(hub, *options);
    };
}

// The same for a command that changes the hub: `action` runs under the lock.
template <class Options, class Result>
auto under_lock(std::shared_ptr<Options> options, Result (*action)(toss::Writer&, const Options&)) {
    return [options, action](const Invocation& invocation) {
        toss::Writer writer(load_config(invocation));
        const toss::Lock lock = writer.lock();
        return action(writer, *options);
    };
}

// Runs `work`, which moves mail, under the lock. On a terminal it shows progress, and ends with warnings and a table.
// What was held and what went wrong goes to standard error in any case.
Status run_with_report(const Invocation& invocation, const std::function<void(toss::Hub&, toss::Report&)>& work);
// The ending alone, for work that takes the lock itself.
Status conclude(const toss::Report& report);

// What --charset names; null if it was not given. Throws UsageError.
std::optional<core::Charset> chosen_charset(std::string_view name);

}  // namespace tools
