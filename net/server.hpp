// `qwkhub serve`: takes calls where the configuration says, reloads it on SIGHUP, and returns on SIGTERM or SIGINT.
#pragma once

#include <functional>

#include "net/site.hpp"

namespace net {

// Call it before any other thread is started. `print` gets the lines about the server itself, which are logged too.
// Throws UsageError for a configuration that it cannot serve, and TryLater if it cannot listen.
void serve(const hub::Config& config, Console console, const std::function<void(std::string_view)>& print);

}  // namespace net
