// One FTP call, from the greeting to the end, with the reply codes that Synchronet and Mystic nodes insist on.
#pragma once

#include "net/site.hpp"

namespace net {

// TLS has been started already on an ftps port. Throws LineBroken.
void answer_ftp(Site& site, Stream stream);

}  // namespace net
