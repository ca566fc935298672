#include "admin/maintain.hpp"

#include <algorithm>

#include "hub/store/mail/expiry.hpp"
#include "hub/store/delivery/traffic.hpp"
#include "hub/store/links/area_table.hpp"
#include "toss/import/claim.hpp"
#include "toss/folders.hpp"
#include "toss/import/held.hpp"

namespace admin {
namespace {

// What came before this is too old. No days means no limit.
core::Instant cutoff_for(core::Days days, core::Instant from = core::now()) {
    return days.count() == 0 ? core::Instant{} : core::Instant(from - days);
}

void expire_messages(toss::Hub& hub, Expired& expired) {
    // Small transactions, so that a nearly full disk has room for their log.
    constexpr std::size_t batch = 2000;
    const hub::Retention& keep = hub.config.keep;
    const auto undelivered = hub::undelivered_messages(hub.store.database);
    std::vector<hub::MessageKey> doomed;
    for (const auto& entry : hub::area_counts(hub.store.database)) {
        const hub::Area* area = hub.roster.area(entry.first);
        // It may come back to the configuration, which alone knows how long it keeps mail.
        if (area == nullptr && hub::was_declared(hub.store.database, entry.first)) continue;
        for (const hub::MessageKey key : hub::old_messages(hub.store.database, entry.first,
                                                           cutoff_for(keep.days_for(area)), keep.messages_for(area))) {
            if (undelivered.contains(key))
                ++expired.spared;
            else
                doomed.push_back(key);
        }
    }
    std::sort(doomed.begin(), doomed.end());
    for (std::size_t first = 0; first < doomed.size(); first += batch) {
        hub::Store::Transaction transaction(hub.store);
        hub::delete_messages(hub.store.database,
                             std::span(doomed).subspan(first, std::min(batch, doomed.size() - first)));
        transaction.commit();
    }
    expired.messages = doomed.size();
}

void expire_held_files(toss::Hub& hub, Expired& expired) {
    toss::delete_discards(hub);
    for (const hub::HeldKey key : hub.store.held.keys()) {
        if (toss::need_held(hub, key).time >= cutoff_for(hub.config.keep.held_days)) continue;
        toss::drop_held(hub, key);
        ++expired.held_files;
    }
}

// A held file is read again by a retry, and one that a dead run claimed is judged by its packet's record. Either
// needs the history as it stood when that file came.
core::Instant oldest_unfinished(toss::Hub& hub) {
    core::Instant oldest = core::now();
    for (const hub::HeldKey key : hub.store.held.keys()) oldest = std::min(oldest, toss::need_held(hub, key).time);
    for (const auto& adapter : hub.adapters()) {
        for (const toss::Inbound& inbound : adapter->inbounds()) {
            if (!core::is_folder(inbound.folder)) continue;
            for (const std::string& name : core::list_names(inbound.folder)) {
                const auto claim = toss::Claim::resume(inbound, name);
                const auto packet = claim ? hub.store.packets.with_claim(claim->token()) : std::nullopt;
                if (packet) oldest = std::min(oldest, packet->time);
            }
        }
    }
    return oldest;
}

void expire_history(toss::Hub& hub, Expired& expired) {
    hub::Database& database = hub.store.database;
    const core::Instant cutoff = cutoff_for(hub.config.keep.history_days, oldest_unfinished(hub));
    hub::Store::Transaction transaction(hub.store);
    expired.duplicates = hub::delete_old_duplicates(database, cutoff_for(hub.config.keep.duplicate_days));
    expired.history = hub::delete_old_history(database, cutoff);
    expired.packets = hub::delete_old_packets(database, cutoff);
    hub::delete_old_outcomes(database, cutoff);
    expired.routes = hub::delete_old_routes(database);
    expired.aliases = hub::delete_old_aliases(database);
    transaction.commit();
}

}  // namespace

Expired maintain(toss::Hub& hub) {
    Expired expired;
    toss::clear_scratch(hub);
    expire_held_files(hub, expired);
    expire_messages(hub, expired);
    expire_history(hub, expired);
    return expired;
}

}  // namespace admin
