// A top star's next group files: one for each conference that has new posts.
#pragma once

#include "toss/export/outbox.hpp"
#include "toss/hub.hpp"

namespace toss::group_links {

// A parcel's note is its stamp, in Unix seconds.
std::unique_ptr<Outbox> open_group_files(Hub& hub, OutputBatch& batch);

}  // namespace toss::group_links
