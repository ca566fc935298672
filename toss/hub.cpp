#include "toss/hub.hpp"

#include "toss/links/adapters.hpp"

namespace toss {

Hub::Hub(hub::Config configuration, hub::Access access)
    : config(std::move(configuration)),
      store(config, access),
      log(config.paths.log_file()),
      adapters_(make_adapters(*this)),
      rules_(std::make_unique<DeliveryRules>(*this)),
      relay_(make_relay(*this)) {}

Hub::~Hub() = default;

Adapter& Hub::adapter_for(const hub::Link& link) const {
    for (const auto& adapter : adapters_) {
        if (adapter->serves(link)) return *adapter;
    }
    throw std::logic_error(fmt::format("no adapter is named {}", link.kind->adapter));
}

}  // namespace toss
