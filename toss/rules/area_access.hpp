// How a link stands to an area under the present configuration, whatever the message. Only the delivery rules use it.
#pragma once

#include <unordered_map>

#include "toss/links/adapter.hpp"

namespace toss {

struct AreaAccess {
    const Adapter* adapter = nullptr;
    bool may_join = false;
    bool receives = false;         // it is subscribed, or is the area's relay link
    std::string exclusion;         // why it is not fed
    std::string fault;             // a mistake in the configuration that defers the area's mail, new or queued
    std::string possible_mistake;  // what may be one, and so defers the mail that was queued before it
    bool is_relay_link = false;
    bool has_paused = false;  // at its own request
};

// Works each out once, until the roster changes.
class AreaAccessCache {
public:
    explicit AreaAccessCache(Hub& hub) : hub_(hub) {}

    const AreaAccess& of(const hub::Link& link, const hub::Area& area);
    // The links that are fed the area, or would be but for a fault.
    const std::vector<const hub::Link*>& audience(const hub::Area& area);

private:
    void forget_if_changed();
    AreaAccess work_out(const hub::Link& link, const hub::Area& area);
    const std::vector<std::string>& unknown_names(const hub::Link& link);

    Hub& hub_;
    std::uint64_t revision_ = 0;
    std::unordered_map<std::uint64_t, AreaAccess> access_;
    std::unordered_map<hub::AreaKey, std::vector<const hub::Link*>> audiences_;
    std::unordered_map<hub::LinkKey, std::vector<std::string>> unknown_names_;
};

}  // namespace toss
