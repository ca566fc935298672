// The web console and /metrics. The caller has checked the admin password.
//
// Each request reads through a hub of its own and takes no lock, so pages answer during a toss, and several threads may
// call at once. Only a POST with the CSRF token changes anything. A failure becomes an error page.
#pragma once

#include "net/site.hpp"

namespace console {

net::HttpResponse answer(const net::HttpRequest& request, net::Site& site);

}  // namespace console
