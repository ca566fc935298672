// One HTTP call, which is one request: /qwk.ssjs as Synchronet nodes use it, or a page of the console.
#pragma once

#include "net/site.hpp"

namespace net {

// TLS has been started already on an https port. Throws LineBroken.
void answer_http(Site& site, Stream stream);

}  // namespace net
