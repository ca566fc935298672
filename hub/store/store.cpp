#include "hub/store/store.hpp"

#include "core/os/folder.hpp"
#include "hub/store/database/schema.hpp"

namespace hub {
namespace {

const core::Path& with_its_folder(const core::Path& file) {
    core::make_folders(file.parent_path());
    return file;
}

Database& with_its_schema(Database& database) {
    prepare_schema(database);
    return database;
}

}  // namespace

Store::Store(const Config& config)
    : database(with_its_folder(config.paths.database)),
      data_version_(with_its_schema(database).value<std::int64_t>("PRAGMA data_version")),
      roster(config, database),
      packets(database, StoredPaths(config.paths.config.parent_path())),
      activity(database, StoredPaths(config.paths.config.parent_path())) {}

void Store::refresh() {
    const auto version = database.value<std::int64_t>("PRAGMA data_version");
    if (version == data_version_) return;
    roster.refresh();
    notes.forget();
    data_version_ = version;
}

void Store::sync() {
    database.run("UPDATE syncs SET count = count + 1");
}

Store::Transaction::Transaction(Store& store) : store_(store) {
    if (store_.database.in_transaction())
        throw StoreError(store_.database.file().string() + ": a transaction is still open");
    store_.refresh();
    store_.database.run("BEGIN IMMEDIATE");
}

void Store::Transaction::commit() {
    store_.history.flush();
    store_.messages.flush();
    store_.queue.flush();
    store_.outcomes.flush();
    store_.routes.flush();
    store_.database.run("COMMIT");
    committed_ = true;
}

Store::Transaction::~Transaction() {
    if (committed_) return;
    store_.history.forget();
    store_.messages.forget();
    store_.queue.forget();
    store_.outcomes.forget();
    store_.routes.forget();
    store_.notes.forget();
    store_.data_version_.reset();
    store_.database.undo();
    try {
        store_.refresh();
    } catch (const core::Error&) {
        // The next use of the store meets the same fault, and reports it.
    }
}

}  // namespace hub
