// An open hub: its configuration, store, log and adapters. For one thread at a time.
#pragma once

#include "hub/store/store.hpp"
#include "toss/log.hpp"

namespace toss {

class Adapter;
class DeliveryRules;

class Hub {
public:
    explicit Hub(hub::Config configuration);
    Hub(const Hub&) = delete;
    Hub& operator=(const Hub&) = delete;
    ~Hub();

    [[nodiscard]] const std::vector<std::unique_ptr<Adapter>>& adapters() const { return adapters_; }
    [[nodiscard]] Adapter& adapter_for(const hub::Link& link) const;
    [[nodiscard]] DeliveryRules& rules() { return *rules_; }

    const hub::Config config;
    hub::Store store;
    hub::Roster& roster = store.roster;
    Log log;

private:
    std::vector<std::unique_ptr<Adapter>> adapters_;
    std::unique_ptr<DeliveryRules> rules_;
};

struct Locked : core::TryLater {
    using TryLater::TryLater;
};

// The right to change mail, queues and subscriptions. One process has it at a time, and loses it by dying.
class Lock {
public:
    // Waits up to hub.lock_wait_seconds, then throws Locked.
    explicit Lock(Hub& hub);
    Lock(Hub& hub, std::chrono::milliseconds patience);

private:
    core::File file_;
};

}  // namespace toss
