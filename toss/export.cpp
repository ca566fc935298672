#include "toss/export.hpp"

#include <unistd.h>

#include <list>
#include <set>

#include "toss/adapter.hpp"
#include "toss/packing.hpp"

namespace toss {
namespace {

// So many links have their files open at once; memory does not grow past it.
constexpr std::size_t wave_size = 32;

std::set<core::Path> folders_of(Shipment& shipment) {
    std::set<core::Path> folders;
    for (const Parcel& parcel : shipment.parcels()) folders.insert(parcel.staged.temporary.parent_path());
    return folders;
}

class Exporter {
public:
    Exporter(Hub& hub, Report& report) : hub_(hub), report_(report) {}

    void resume() {
        std::vector<hub::Staged> left = hub_.store.packets.staged();
        if (left.empty()) return;
        hub_.store.settle();
        publish(std::move(left));
    }

    void export_wave(std::span<const hub::Link* const> links) {
        std::list<Packing> packings;
        std::vector<Packing*> open;
        for (const hub::Link* link : links) {
            Packing& packing = packings.emplace_back(*link);
            despite_trouble(hub_, report_, link,
                            [&] { packing.outbox = hub_.adapter_for(*link).open(*link, packing.shipment); });
            if (!packing.outbox) continue;
            packing.queue = hub_.store.queue.of(link->key);
            open.push_back(&packing);
        }
        pack(hub_, report_, open);
        std::set<core::Path> synced;
        std::erase_if(open, [&](Packing* packing) {
            return !despite_trouble(hub_, report_, &packing->link, [&] { make_durable(*packing, synced); });
        });
        if (!open.empty()) publish(stage(open));
    }

    [[nodiscard]] bool is_blocked(const hub::Link& link) const { return blocked_.contains(link.key); }

private:
    void make_durable(Packing& packing, std::set<core::Path>& synced) {
        if (packing.failure) std::rethrow_exception(packing.failure);
        for (const core::Path& folder : folders_of(packing.shipment)) {
            if (!synced.contains(folder)) core::sync_folder(folder);
            synced.insert(folder);
            if (!hub_.store.activity.was_packed(packing.link.key)) sync_parents(folder);
        }
    }

    // A run may have died between making a link's folders and syncing them. They are at most three deep.
    void sync_parents(core::Path folder) {
        for (int depth = 0; depth < 3 && folder.has_parent_path() && folder != hub_.config.paths.config.parent_path();
             ++depth) {
            folder = folder.parent_path();
            if (!synced_parents_.contains(folder) && ::access(folder.c_str(), R_OK | W_OK) == 0)
                core::sync_folder(folder);
            synced_parents_.insert(folder);
        }
    }

    std::vector<hub::Staged> stage(const std::vector<Packing*>& packings) {
        std::vector<hub::Staged> staged;
        hub::Store::Transaction transaction(hub_.store);
        for (Packing* packing : packings) {
            const hub::LinkKey link = packing->link.key;
            for (Parcel& parcel : packing->shipment.parcels()) {
                const hub::PacketRecord packet{
                    {}, link, true, parcel.staged.destination.filename().string(), core::now(), parcel.bytes()};
                parcel.staged.packet = hub_.store.packets.stage(packet, parcel.entries(), parcel.staged);
                staged.push_back(parcel.staged);
            }
            if (packing->left.size() != packing->queue.size()) hub_.store.queue.replace(link, packing->left);
            hub_.store.notes.erase(link, hub::packet_due);
            packing->outbox->commit();
        }
        // A commit that reports failure may yet have taken effect, so from here the files stay.
        for (Packing* packing : packings) packing->shipment.keep();
        transaction.commit();
        return staged;
    }

    void publish(std::vector<hub::Staged> staged) {
        sweep(staged);
        std::erase_if(staged, [&](hub::Staged& each) { return !put_in_place(each); });
        std::map<core::Path, bool> synced;
        std::erase_if(staged, [&](const hub::Staged& each) {
            const auto [folder, is_new] = synced.try_emplace(each.destination.parent_path());
            if (is_new)
                folder->second = despite_trouble(hub_, report_, hub_.roster.link(each.link),
                                                 [&] { core::sync_folder(each.destination.parent_path()); });
            if (!folder->second) blocked_.insert(each.link);
            return !folder->second;
        });
        if (staged.empty()) return;
        hub::Store::Transaction transaction(hub_.store);
        for (const hub::Staged& each : staged) {
            hub_.store.packets.mark_published(each);
            hub_.store.activity.packed(each.link, each.destination);
        }
        transaction.commit();
        for (const hub::Staged& each : staged) tell(hub_.store.packets.find(each.packet).value());
    }

    // A link's files go in order, so one that must wait holds back the rest.
    bool put_in_place(hub::Staged& staged) {
        const hub::Link* link = hub_.roster.link(staged.link);
        bool done = false;
        if (link != nullptr && !is_blocked(*link)) {
            despite_trouble(hub_, report_, link, [&] {
                // A missing file counts as published, so its whole folder must not be missing, as when a disk is not
                // mounted.
                if (!core::is_folder(staged.temporary.parent_path()))
                    throw core::TryLater(staged.temporary.parent_path().string() +
                                         " is gone, with a packet in it; bring it back, or create it and rescan");
                done = hub_.adapter_for(*link).publish(*link, staged);
            });
        }
        if (!done) blocked_.insert(staged.link);
        return done;
    }

    // Deletes what dead runs wrote for these links and never committed. `staged` has all that they did commit.
    void sweep(const std::vector<hub::Staged>& staged) {
        std::map<core::Path, std::set<std::string>> prefixes;
        std::set<core::Path> committed;
        for (const hub::Staged& each : staged) {
            prefixes[each.temporary.parent_path()].insert(Shipment::prefix_for(each.link));
            committed.insert(each.temporary.filename());
        }
        for (const auto& folder : prefixes) {
            despite_trouble(hub_, report_, nullptr, [&] {
                for (const std::string& name : core::list_names(folder.first)) {
                    if (folder.second.contains(name.substr(0, name.rfind('-') + 1)) && !committed.contains(name))
                        core::remove_file(folder.first / name);
                }
            });
        }
    }

    void tell(const hub::PacketRecord& packet) {
        const std::string link = hub_.roster.name_of(packet.link);
        Traffic& traffic = report_.traffic[link];
        ++traffic.packets_out;
        traffic.messages_out += packet.messages;
        hub_.log.write(
            fmt::format("out: {} for {}: {} bytes, {} messages", packet.name, link, packet.bytes, packet.messages));
    }

    Hub& hub_;
    Report& report_;
    std::set<core::Path> synced_parents_;
    std::set<hub::LinkKey> blocked_;  // they have a committed file that is not in place
};

}  // namespace

void export_to(Hub& hub, Report& report, const std::vector<const hub::Link*>& links) {
    Exporter exporter(hub, report);
    exporter.resume();
    auto queued = hub.store.queue.sizes();
    for (const hub::LinkKey link : hub.store.notes.links_with(hub::packet_due)) queued.try_emplace(link);
    std::vector<const hub::Link*> due;
    for (const hub::Link* link : links) {
        if (queued.contains(link->key) && !exporter.is_blocked(*link) &&
            hub.roster.pause(*link) != hub::Pause::by_sysop)
            due.push_back(link);
    }
    for (std::size_t first = 0; first < due.size(); first += wave_size)
        exporter.export_wave(std::span(due).subspan(first, std::min(wave_size, due.size() - first)));
}

}  // namespace toss
