#include "hub/store/database/checkpoint.hpp"

#include "core/os/folder.hpp"
#include "hub/store/database/database.hpp"

namespace hub {

BackgroundCheckpoint::BackgroundCheckpoint(const core::Path& database) {
    constexpr std::uint64_t worth_a_thread = std::uint64_t{4} << 20U;
    const auto log = core::file_info(database.string() + "-wal");
    if (!log || log->size < worth_a_thread) return;
    thread_ = std::jthread([database] {
        try {
            Database(database, Access::write).script("PRAGMA synchronous = FULL; PRAGMA wal_checkpoint(PASSIVE)");
        } catch (const core::Error&) {
            // The log still holds every commit.
        }
    });
}

}  // namespace hub
