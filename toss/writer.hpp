// The one way to change a hub: take its lock, then reload the configuration if its files have changed. Without the
// reload, a link that was added while we waited for the lock would miss the mail that we toss.
#pragma once

#include "hub/config/config_edit.hpp"
#include "toss/hub.hpp"

namespace toss {

struct Locked : core::TryLater {
    using TryLater::TryLater;
};

// The hub's write lock, for changing mail, queues and subscriptions. It is released if the process dies.
class Lock {
    friend class Writer;
    Lock(const core::Path& database, std::chrono::milliseconds patience);

    core::File file_;
};

class Writer {
public:
    // Throws UsageError if this user must not write to the hub (toss/owner.hpp).
    explicit Writer(hub::Config config);

    // Waits for up to `patience`, by default hub.lock_wait_seconds, and then throws Locked.
    [[nodiscard]] Lock lock(std::optional<std::chrono::milliseconds> patience = std::nullopt);
    // The rest need the lock. All but `hub` may replace the Hub object, so call `hub` again after them.
    [[nodiscard]] Hub& hub() const { return *hub_; }
    void reload_if_changed(Lock& lock);  // `lock` calls this too
    Hub& switch_to(hub::Config config);
    // Throws UsageError, and changes nothing, if the configuration would be invalid.
    Hub& apply(const hub::ConfigEdit& edit);

    // Of the configuration that `lock` last loaded or refused.
    [[nodiscard]] const std::string& seen_stamp() const { return seen_stamp_; }
    // If this is set, `lock` does not throw for an invalid configuration. It calls this and keeps the old one.
    std::function<void(const core::UsageError&)> on_invalid_config;

private:
    static std::unique_ptr<Hub> open(const hub::Config& config);

    hub::Config config_;
    std::string seen_stamp_;
    std::unique_ptr<Hub> hub_;
};

}  // namespace toss
