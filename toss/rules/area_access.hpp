// A link's access to an area under the current configuration, for any message. Only the delivery rules use it.
#pragma once

#include <unordered_map>

#include "toss/links/adapter.hpp"

namespace toss {

struct AreaAccess {
    const Adapter* adapter = nullptr;
    bool may_join = false;
    bool receives = false;         // it is subscribed, or is the area's relay link
    std::string exclusion;         // why `receives` is false
    std::string fault;             // a mistake in the configuration that defers the area's mail, new or queued
    std::string possible_mistake;  // a suspected mistake, which defers only mail that is already queued
    bool is_relay_link = false;
    bool has_paused = false;  // at its own request
};

// Caches each AreaAccess until the roster changes.
class AreaAccessCache {
public:
    explicit AreaAccessCache(Hub& hub) : hub_(hub) {}

    const AreaAccess& of(const hub::Link& link, const hub::Area& area);
    // The links that receive the area, or would but for a mistake in the configuration.
    const std::vector<const hub::Link*>& audience(const hub::Area& area);

private:
    void forget_if_changed();
    AreaAccess compute(const hub::Link& link, const hub::Area& area);
    const std::vector<std::string>& unknown_names(const hub::Link& link);

    Hub& hub_;
    std::uint64_t revision_ = 0;
    std::unordered_map<std::uint64_t, AreaAccess> access_;
    std::unordered_map<hub::AreaKey, std::vector<const hub::Link*>> audiences_;
    std::unordered_map<hub::LinkKey, std::vector<std::string>> unknown_names_;
};

}  // namespace toss
