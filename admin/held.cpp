#include "admin/held.hpp"

#include "toss/folders.hpp"
#include "toss/import/file_import.hpp"

namespace admin {
namespace {

void discard(toss::Hub& hub, const hub::HeldFile& held) {
    hub::Store::Transaction transaction(hub.store);
    hub.store.held.remove(held);
    transaction.commit();
    toss::delete_discards(hub);
}

void retry_from(toss::Hub& hub, toss::Report& report, toss::Adapter& adapter, const toss::Inbound& inbound,
                const hub::HeldFile& held) {
    const core::Path path = hub.config.paths.bad / held.file;
    const auto file = core::file_info(path);
    if (!file) {
        report.held.push_back(
            fmt::format("{} is gone; put it back, or run \"qwkhub bad drop {}\"", path.string(), hub::raw(held.key)));
        return;
    }
    const toss::Arrival arrival{inbound, held.name, *file, true};
    toss::FileImport import(hub, report, arrival);
    import.read_with(adapter);
    import.commit(std::nullopt, held);
    adapter.finish(arrival, import.must_hold(), report);
    // Only now, so that a crash before this leaves it to be tried again.
    if (!import.must_hold()) discard(hub, held);
}

}  // namespace

hub::HeldFile need_held(toss::Hub& hub, hub::HeldKey key) {
    auto held = hub.store.held.find(key);
    if (!held)
        throw core::UsageError(
            fmt::format("nothing is held under the number {}; see \"qwkhub bad list\"", hub::raw(key)));
    return std::move(*held);
}

void retry_held(toss::Hub& hub, toss::Report& report, hub::HeldKey key) {
    const hub::HeldFile held = need_held(hub, key);
    for (const auto& adapter : hub.adapters()) {
        for (const toss::Inbound& inbound : adapter->inbounds()) {
            if (inbound.role != held.role ||
                (inbound.link != nullptr ? inbound.link->key : hub::LinkKey::hub) != held.spool)
                continue;
            toss::continue_on_error(hub, report, inbound.link,
                                    [&] { retry_from(hub, report, *adapter, inbound, held); });
            return;
        }
    }
    report.held.push_back(fmt::format("{} came from {}, which is no longer configured", held.name, held.sender));
}

void drop_held(toss::Hub& hub, hub::HeldKey key) {
    const hub::HeldFile held = need_held(hub, key);
    discard(hub, held);
    hub.log.write(fmt::format("dropped: {} from {}", held.name, held.sender));
}

}  // namespace admin
