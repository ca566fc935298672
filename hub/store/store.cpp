#include "hub/store/store.hpp"

#include "core/os/folder.hpp"
#include "hub/store/database/schema.hpp"

namespace hub {

Store::Store(const Config& config, Access access)
    : database_(config.paths.database, access),
      data_version_(prepare_schema(database_).value<std::int64_t>("PRAGMA data_version")),
      links(database_, StoredPaths(config.paths.config.parent_path())),
      roster(config, areas, links),
      packets(database_, StoredPaths(config.paths.config.parent_path())) {
    if (access == Access::read) database_.script("PRAGMA query_only = ON");
}

void Store::refresh() {
    const auto version = database_.value<std::int64_t>("PRAGMA data_version");
    if (version == data_version_) return;
    roster.refresh();
    notes.clear_cache();
    data_version_ = version;
}

void Store::sync() {
    database_.run("UPDATE syncs SET count = count + 1");
}

std::jthread Store::checkpoint_in_background() const {
    const core::Path& database = database_.file();
    constexpr std::uint64_t min_log_bytes = std::uint64_t{4} << 20U;
    const auto log = core::file_info(database.string() + "-wal");
    if (!log || log->size < min_log_bytes) return {};
    return std::jthread([database] {
        try {
            Database(database, Access::write).script("PRAGMA synchronous = FULL; PRAGMA wal_checkpoint(PASSIVE)");
        } catch (const core::Error&) {
            // The log still holds every commit.
        }
    });
}

Store::Transaction::Transaction(Store& store) : store_(store) {
    if (store_.database_.in_transaction())
        throw StoreError(store_.database_.file().string() + ": a transaction is still open");
    store_.refresh();
    store_.database_.run("BEGIN IMMEDIATE");
}

void Store::Transaction::commit() {
    store_.history.flush();
    store_.messages.flush();
    store_.queue.flush();
    store_.outcomes.flush();
    store_.routes.flush();
    store_.database_.run("COMMIT");
    committed_ = true;
}

Store::Transaction::~Transaction() {
    if (committed_) return;
    store_.history.roll_back();
    store_.messages.roll_back();
    store_.queue.roll_back();
    store_.outcomes.roll_back();
    store_.routes.roll_back();
    store_.notes.clear_cache();
    store_.data_version_.reset();
    store_.database_.roll_back();
    try {
        store_.refresh();
    } catch (const core::Error&) {
        // The next use of the store meets the same fault, and reports it.
    }
}

}  // namespace hub
