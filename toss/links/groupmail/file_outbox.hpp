// A top star's next group files: one for each conference that has new posts.
#pragma once

#include "toss/export/outbox.hpp"
#include "toss/hub.hpp"

namespace toss::group_links {

// Each output file's note is the file's time stamp, in Unix seconds.
std::unique_ptr<Outbox> open_group_files(Hub& hub, OutputBatch& batch);

}  // namespace toss::group_links
