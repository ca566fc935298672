// The web console and /metrics. The caller has checked the admin password.
//
// Each request reads through a hub of its own and takes no lock, so pages answer during a toss, and several threads may
// call at once. Only a POST with the CSRF token changes anything. A failure becomes an error page.
#pragma once

#include <functional>
#include <memory>

#include "net/http_message.hpp"
#include "toss/report.hpp"

namespace net::console {

struct Context {
    std::shared_ptr<const hub::Config> config;
    std::string csrf_secret;  // random, and the same for the life of the server
    // Runs the work on the tosser's thread under the lock, waits for it, and throws what it throws.
    std::function<void(const std::function<void(toss::Hub&, toss::Report&)>&)> run_locked;
};

HttpResponse answer(const HttpRequest& request, const Context& context);

}  // namespace net::console
