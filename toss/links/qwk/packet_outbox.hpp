// A link's next QWK or REP.
#pragma once

#include <algorithm>

#include "toss/export/outbox.hpp"
#include "toss/hub.hpp"

namespace toss::qwk_links {

// Null while the link's last packet still waits.
std::unique_ptr<Outbox> open_outbox(Hub& hub, const hub::Link& link, OutputBatch& batch);

}  // namespace toss::qwk_links
