#include "toss/writer.hpp"

#include <boost/filesystem/operations.hpp>
#include <thread>

#include "core/os/folder.hpp"
#include "toss/owner.hpp"

namespace toss {
namespace {

core::File lock_file(const core::Path& database, const char* extension) {
    core::make_folders(database.parent_path());
    return core::File::open_to_change(database.string() + extension);
}

bool try_lock_until(core::File& file, std::chrono::steady_clock::time_point deadline) {
    while (!file.try_lock()) {
        if (std::chrono::steady_clock::now() >= deadline) return false;
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    return true;
}

}  // namespace

Lock::Lock(const core::Path& database, std::chrono::milliseconds patience) : file_(lock_file(database, ".lock")) {
    const auto deadline = std::chrono::steady_clock::now() + patience;
    // A waiter holds the .turn lock, so that a busy server cannot keep retaking the main lock and starve a cron run.
    core::File turn = lock_file(database, ".turn");
    if (!try_lock_until(turn, deadline) || !try_lock_until(file_, deadline))
        throw Locked(fmt::format("another qwkhub is working on this hub ({} is locked); try again later",
                                 file_.path().string()));
}

Writer::Writer(hub::Config config) : config_(std::move(config)), seen_stamp_(config_.stamp) {
    need_right_to_write(config_);
}

Lock Writer::lock(std::optional<std::chrono::milliseconds> patience) {
    Lock lock(config_.paths.database, patience.value_or(config_.identity.lock_wait));
    reload_if_changed(lock);
    if (!hub_) hub_ = open(config_);
    hub_->store.refresh();
    return lock;
}

void Writer::reload_if_changed(Lock& lock) {
    const std::string stamp = hub::stamp_of(config_.paths);
    if (stamp == seen_stamp_) return;
    try {
        hub::Config changed = hub::load_config(config_.paths.config);
        // The lock is beside the database, and moves with it.
        std::optional<Lock> moved;
        if (weakly_canonical(changed.paths.database) != weakly_canonical(config_.paths.database))
            moved = Lock(changed.paths.database, config_.identity.lock_wait);
        switch_to(std::move(changed));
        if (moved) lock = std::move(*moved);
    } catch (const core::UsageError& error) {
        if (!on_invalid_config) throw;
        seen_stamp_ = stamp;
        on_invalid_config(error);
    }
}

Hub& Writer::apply(const hub::ConfigEdit& edit) {
    edit.check();
    edit.write(hub::ConfigEdit::after);
    try {
        return switch_to(hub::load_config(config_.paths.config));
    } catch (const core::UsageError&) {
        // The store, for one, refuses a conference number that another area has.
        edit.write(hub::ConfigEdit::before);
        throw;
    }
}

std::unique_ptr<Hub> Writer::open(const hub::Config& config) {
    core::make_folders(config.paths.scratch);
    return std::unique_ptr<Hub>(new Hub(config, hub::Access::write));
}

Hub& Writer::switch_to(hub::Config config) {
    hub_ = open(config);
    config_ = std::move(config);
    seen_stamp_ = config_.stamp;
    return *hub_;
}

}  // namespace toss
