// An open hub: its configuration, store, log, adapters and rules. For one thread at a time.
#pragma once

#include "hub/store/store.hpp"
#include "toss/log.hpp"

namespace toss {

class Adapter;
class DeliveryRules;
class Relay;

class Hub : boost::noncopyable {
public:
    // Opens it for reading, which needs no lock and changes nothing. To change a hub, get it from a Writer.
    explicit Hub(hub::Config configuration) : Hub(std::move(configuration), hub::Access::read) {}
    ~Hub();

    [[nodiscard]] const std::vector<std::unique_ptr<Adapter>>& adapters() const { return adapters_; }
    [[nodiscard]] Adapter& adapter_for(const hub::Link& link) const;
    [[nodiscard]] DeliveryRules& rules() const { return *rules_; }
    [[nodiscard]] Relay& relay() const { return *relay_; }

    const hub::Config config;
    hub::Store store;
    hub::Roster& roster = store.roster;
    Log log;

private:
    friend class Writer;
    Hub(hub::Config configuration, hub::Access access);

    std::vector<std::unique_ptr<Adapter>> adapters_;
    std::unique_ptr<DeliveryRules> rules_;
    std::unique_ptr<Relay> relay_;
};

}  // namespace toss
