#include "admin/maintain.hpp"

#include <algorithm>

#include "admin/held.hpp"
#include "toss/folders.hpp"
#include "toss/import/claim.hpp"
#include "toss/owner.hpp"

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
    const auto undelivered = hub.store.expiry.undelivered_messages();
    std::vector<hub::MessageKey> doomed;
    for (const auto& entry : hub.store.messages.area_counts()) {
        const hub::Area* area = hub.roster.area(entry.first);
        // It may come back to the configuration, which alone knows how long it keeps mail.
        if (area == nullptr && hub.store.areas.was_declared(entry.first)) continue;
        for (const hub::MessageKey key :
             hub.store.expiry.old_messages(entry.first, cutoff_for(keep.days_for(area)), keep.messages_for(area))) {
            if (undelivered.contains(key))
                ++expired.spared;
            else
                doomed.push_back(key);
        }
    }
    std::sort(doomed.begin(), doomed.end());
    for (std::size_t first = 0; first < doomed.size(); first += batch) {
        hub::Store::Transaction transaction(hub.store);
        hub.store.expiry.delete_messages(std::span(doomed).subspan(first, std::min(batch, doomed.size() - first)));
        transaction.commit();
    }
    expired.messages = doomed.size();
}

void expire_held_files(toss::Hub& hub, Expired& expired) {
    toss::delete_discards(hub);
    for (const hub::HeldKey key : hub.store.held.keys()) {
        if (need_held(hub, key).time >= cutoff_for(hub.config.keep.held_days)) continue;
        drop_held(hub, key);
        ++expired.held_files;
    }
}

// A held file is read again by a retry, and one that a dead run claimed is judged by its packet's record. Either
// needs the history as it stood when that file came.
core::Instant oldest_unfinished(toss::Hub& hub) {
    core::Instant oldest = core::now();
    for (const hub::HeldKey key : hub.store.held.keys()) oldest = std::min(oldest, need_held(hub, key).time);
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
    hub::Expiry& expiry = hub.store.expiry;
    const core::Instant cutoff = cutoff_for(hub.config.keep.history_days, oldest_unfinished(hub));
    hub::Store::Transaction transaction(hub.store);
    expired.duplicates = expiry.delete_old_duplicates(cutoff_for(hub.config.keep.duplicate_days));
    expired.history = expiry.delete_old_history(cutoff);
    expired.packets = expiry.delete_old_packets(cutoff);
    expiry.delete_old_outcomes(cutoff);
    expired.routes = expiry.delete_old_routes();
    expired.aliases = expiry.delete_old_aliases();
    transaction.commit();
}

}  // namespace

std::string Expired::summary() const {
    return fmt::format("{}, {}, {}, {} and {}; {} kept for a queue", core::counted(messages, "message"),
                       core::counted(duplicates, "duplicate"), core::counted(history, "fingerprint"),
                       core::counted(packets, "packet record"), core::counted(held_files, "held file"),
                       core::counted(spared, "old message"));
}

Expired maintain(toss::Hub& hub, bool compact) {
    Expired expired;
    toss::clear_scratch(hub);
    expire_held_files(hub, expired);
    expire_messages(hub, expired);
    expire_history(hub, expired);
    if (compact) hub.store.compact();
    hub.log.write("expired: " + expired.summary());
    return expired;
}

void back_up(toss::Hub& hub, const core::Path& file) {
    toss::need_right_to_write(hub.config);
    hub.store.back_up(file);
    hub.log.write("backup: " + file.string());
}

}  // namespace admin
