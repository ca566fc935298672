#include "toss/hub.hpp"

#include <unistd.h>

#include <thread>

#include "core/os/folder.hpp"
#include "toss/links/adapters.hpp"
#include "toss/rules/delivery_rules.hpp"

namespace toss {
namespace {

core::File lock_file(const Hub& hub, const char* extension) {
    return core::File::open_to_change(hub.config.paths.database.string() + extension);
}

bool lock_by(core::File& file, std::chrono::steady_clock::time_point deadline) {
    while (!file.try_lock()) {
        if (std::chrono::steady_clock::now() >= deadline) return false;
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    return true;
}

}  // namespace

Hub::Hub(hub::Config configuration)
    : config(std::move(configuration)),
      store(config),
      log(config.paths.log_file()),
      rules_(std::make_unique<DeliveryRules>(*this)) {
    core::make_folders(config.paths.scratch);
    // Of two copies that wait together the first is kept, and QWK is the likeliest to have lost IDs and letters.
    for (const auto make : {make_fido_adapter, make_netmail_folder_adapter, make_group_adapter, make_soup_adapter,
                            make_sendmail_adapter, make_qwk_adapter}) {
        if (auto adapter = make(*this)) adapters_.push_back(std::move(adapter));
    }
}

Hub::~Hub() = default;

Adapter& Hub::adapter_for(const hub::Link& link) const {
    for (const auto& adapter : adapters_) {
        if (adapter->serves(link.type)) return *adapter;
    }
    throw core::TryLater(fmt::format("no adapter serves links of type {}", hub::to_string(link.type)));
}

Lock::Lock(Hub& hub) : Lock(hub, hub.config.identity.lock_wait) {}

Lock::Lock(Hub& hub, std::chrono::milliseconds patience) : file_(lock_file(hub, ".lock")) {
    const auto deadline = std::chrono::steady_clock::now() + patience;
    // Whoever waits holds the turn, so that a busy server cannot take the lock again and again ahead of cron.
    core::File turn = lock_file(hub, ".turn");
    if (!lock_by(turn, deadline) || !lock_by(file_, deadline)) {
        throw Locked(fmt::format("another qwkhub is working on this hub ({} is locked); try again later",
                                 file_.path().string()));
    }
    hub.store.refresh();
}

}  // namespace toss
