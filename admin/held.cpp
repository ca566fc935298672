#include "toss/import/held.hpp"

#include "toss/import/file_import.hpp"

namespace toss {
namespace {

void discard(Hub& hub, const hub::HeldFile& held) {
    hub::Store::Transaction transaction(hub.store);
    hub.store.held.remove(held);
    transaction.commit();
    delete_discards(hub);
}

void retry_from(Hub& hub, Report& report, Adapter& adapter, const Inbound& inbound, const hub::HeldFile& held) {
    const core::Path path = hub.config.paths.bad / held.file;
    const auto file = core::file_info(path);
    if (!file) {
        report.held.push_back(
            fmt::format("{} is gone; put it back, or run \"qwkhub bad drop {}\"", path.string(), hub::raw(held.key)));
        return;
    }
    const Arrival arrival{inbound, held.name, *file, true};
    FileImport import(hub, report, arrival);
    import.read_with(adapter);
    import.commit(std::nullopt, held);
    adapter.finish(arrival, import.must_hold(), report);
    // Only now, so that a crash before this leaves it to be tried again.
    if (!import.must_hold()) discard(hub, held);
}

}  // namespace

hub::HeldFile need_held(Hub& hub, hub::HeldKey key) {
    auto held = hub.store.held.find(key);
    if (!held)
        throw core::UsageError(
            fmt::format("nothing is held under the number {}; see \"qwkhub bad list\"", hub::raw(key)));
    return std::move(*held);
}

void retry_held(Hub& hub, Report& report, hub::HeldKey key) {
    const hub::HeldFile held = need_held(hub, key);
    for (const auto& adapter : hub.adapters()) {
        for (const Inbound& inbound : adapter->inbounds()) {
            if (inbound.role != held.role ||
                (inbound.link != nullptr ? inbound.link->key : hub::LinkKey::hub) != held.spool)
                continue;
            continue_on_error(hub, report, inbound.link, [&] { retry_from(hub, report, *adapter, inbound, held); });
            return;
        }
    }
    report.held.push_back(fmt::format("{} came from {}, which is no longer configured", held.name, held.sender));
}

void drop_held(Hub& hub, hub::HeldKey key) {
    const hub::HeldFile held = need_held(hub, key);
    discard(hub, held);
    hub.log.write(fmt::format("dropped: {} from {}", held.name, held.sender));
}

void delete_discards(Hub& hub) {
    const std::vector<std::string> files = hub.store.held.discards();
    if (files.empty()) return;
    hub.store.sync();
    for (const std::string& file : files) core::remove_file(hub.config.paths.bad / file);
    if (core::is_folder(hub.config.paths.bad)) core::sync_folder(hub.config.paths.bad);
    hub.store.held.clear_discards();
}

}  // namespace toss
