#include "toss/export/collection.hpp"

#include "core/os/folder.hpp"

namespace toss {
namespace {

// Packets are collected oldest first, so the search stops at the first that is still there.
std::vector<hub::PacketKey> collected_by(Hub& hub, hub::LinkKey link) {
    std::vector<hub::PacketKey> keys;
    for (auto packet = hub.store.packets.next_waiting(link, hub::PacketKey::none);
         packet && !core::path_exists(packet->waiting.value());
         packet = hub.store.packets.next_waiting(link, packet->key))
        keys.push_back(packet->key);
    return keys;
}

}  // namespace

void record_all_collections(Hub& hub, Report& report) {
    std::vector<hub::LinkKey> links;
    for (const auto& entry : hub.store.links.activity()) {
        continue_on_error(hub, report, hub.roster.link(entry.first), [&] {
            if (entry.second.waiting && !core::path_exists(*entry.second.waiting)) links.push_back(entry.first);
        });
    }
    std::vector<hub::PacketKey> packets;
    for (const hub::LinkKey link : hub.store.packets.links_with_waiting()) {
        continue_on_error(hub, report, hub.roster.link(link),
                          [&] { std::ranges::copy(collected_by(hub, link), std::back_inserter(packets)); });
    }
    if (links.empty() && packets.empty()) return;
    hub::Store::Transaction transaction(hub.store);
    for (const hub::LinkKey link : links) hub.store.links.mark_collected(link);
    for (const hub::PacketKey packet : packets) hub.store.packets.mark_collected(packet);
    transaction.commit();
}

void record_collection(Hub& hub, hub::LinkKey link) {
    hub.store.links.mark_collected(link);
    for (const hub::PacketKey packet : collected_by(hub, link)) hub.store.packets.mark_collected(packet);
}

bool is_still_there(const core::Path& packet) {
    try {
        return core::path_exists(packet);
    } catch (const core::TryLater&) {
        return true;
    }
}

}  // namespace toss
