#include "toss/export/recall.hpp"

#include "core/os/scratch.hpp"
#include "toss/export/outbox.hpp"
#include "toss/rules/delivery_rules.hpp"

namespace toss {
namespace {

bool has_mail_for_others(Hub& hub, const hub::PacketRecord& packet) {
    const hub::Entries entries = hub.store.packets.entries_of(packet.key);
    bool has_any = false;
    for (const hub::Entry entry : entries) {
        // Expired mail cannot be packed again.
        const auto mail = hub.store.messages.find(entry.message);
        if (!mail) return false;
        has_any = has_any || hub.rules().decide(*mail, packet.link, occasion_of(entry)).answer != Answer::send;
    }
    return has_any;
}

// Makes a published packet staged again. After a crash before the rename, it has no temporary file and stays published.
void unpublish(Hub& hub, const hub::Link& link, const hub::PacketRecord& packet) {
    core::File handover = core::File::open_to_change(hub.config.paths.handover_lock(link));
    if (!handover.try_lock()) return;
    const core::Path& place = packet.waiting.value();
    const hub::Staged staged{packet.key, link.key,
                             place.parent_path() / (OutputBatch::prefix_for(link.key) + core::random_token()), place};
    hub::Store::Transaction transaction(hub.store);
    hub.store.packets.restage(packet.key, staged);
    transaction.commit();
    if (core::path_exists(place)) core::rename_over(place, staged.temporary);
}

void unpublish_if_misdirected(Hub& hub, const hub::Link& link) {
    for (auto packet = hub.store.packets.next_waiting(link.key, hub::PacketKey::none); packet;
         packet = hub.store.packets.next_waiting(link.key, packet->key)) {
        if (link.has_changed_owner(packet->owner) &&
            packet->waiting.value().parent_path() == hub.config.paths.out(link) &&
            core::path_exists(*packet->waiting) && has_mail_for_others(hub, *packet))
            unpublish(hub, link, *packet);
    }
}

void take_back_if_new_owner(Hub& hub, const std::vector<hub::Staged>& packets, const hub::Link& link) {
    for (const hub::Staged& staged : packets) {
        if (staged.link == link.key && link.has_changed_owner(staged.owner)) return take_back_staged(hub, link.key);
    }
}

}  // namespace

void take_back_staged(Hub& hub, hub::LinkKey link) {
    for (const hub::Staged& staged : hub.store.packets.staged()) {
        if (staged.link != link) continue;
        // A missing file was put in place. A missing folder may be a disk that is not mounted.
        const core::Path folder = staged.temporary.parent_path();
        const bool has_folder = core::is_folder(folder);
        const bool was_published = has_folder && !core::path_exists(staged.temporary);
        // The commit depends on whether the file was renamed, so make that durable first.
        if (has_folder) core::sync_folder(folder);
        hub::Store::Transaction transaction(hub.store);
        if (was_published) {
            hub.store.packets.mark_published(staged, true);
        } else {
            for (const hub::Entry entry : hub.store.packets.entries_of(staged.packet)) hub.store.queue.add(link, entry);
            hub.store.packets.unstage(staged);
        }
        transaction.commit();
        if (was_published) continue;
        core::remove_file(staged.temporary);
        hub.log.write(fmt::format("taken back: {} for {}, to be packed again", staged.destination.filename().string(),
                                  hub.roster.name_of(link)));
    }
}

void take_back_from_new_owners(Hub& hub, Report& report) {
    const auto take_back = [&] {
        const std::vector<hub::Staged> staged = hub.store.packets.staged();
        for (const hub::Link& link : hub.roster.links())
            continue_on_error(hub, report, &link, [&] { take_back_if_new_owner(hub, staged, link); });
    };
    // First take back what a crashed run left staged, so that no packet is staged twice.
    take_back();
    bool has_waiting_reader = false;
    for (const hub::LinkKey key : hub.store.packets.links_with_waiting()) {
        const hub::Link* link = hub.roster.link(key);
        if (link == nullptr || !link->is_reader()) continue;
        has_waiting_reader = true;
        continue_on_error(hub, report, link, [&] { unpublish_if_misdirected(hub, *link); });
    }
    if (has_waiting_reader) take_back();
}

}  // namespace toss
