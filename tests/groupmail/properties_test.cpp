#include <rapidcheck.h>

#include <algorithm>

#include "tests/groupmail/support.hpp"

namespace tests {

TEST_CASE("property: however the clock jumps within a month, no file is replaced and stamps rise by 2 seconds") {
    const InZone zone("UTC0");
    CHECK(rc::check([] {
        Scratch folder;
        const auto offsets =
            *rc::gen::resize(10, rc::gen::container<std::vector<int>>(rc::gen::resize(100, rc::gen::inRange(0, 300))));
        core::Instant last;
        for (const int offset : offsets) {
            const core::Instant now = core::Clock{2026, 5, 10}.as_utc() + std::chrono::seconds(offset);
            const core::Instant stamp = publish(folder, now).stamp;
            RC_ASSERT(core::to_unix(stamp) >= std::max(core::to_unix(now), core::to_unix(last) + 2));
            last = stamp;
        }
        RC_ASSERT(core::list_files(folder.path()).size() == offsets.size());
    }));
}

}  // namespace tests
