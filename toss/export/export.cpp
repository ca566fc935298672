#include "toss/export/export.hpp"

#include <unistd.h>

#include <list>
#include <set>

#include "toss/export/packing.hpp"
#include "toss/export/publishing.hpp"
#include "toss/export/queue_review.hpp"
#include "toss/links/adapter.hpp"

namespace toss {
namespace {

class Exporter {
public:
    Exporter(Hub& hub, Report& report, Publisher& publisher) : hub_(hub), report_(report), publisher_(publisher) {}

    void export_links(std::span<const hub::Link* const> links) {
        std::list<Packing> packings;
        std::vector<Packing*> open;
        for (const hub::Link* link : links) {
            Packing& packing = packings.emplace_back(*link);
            continue_on_error(hub_, report_, link,
                              [&] { packing.outbox = hub_.adapter_for(*link).open(*link, packing.batch); });
            if (!packing.outbox) continue;
            packing.queue = hub_.store.queue.of(link->key);
            open.push_back(&packing);
        }
        pack(hub_, report_, open);
        std::set<core::Path> synced;
        std::erase_if(open, [&](Packing* packing) {
            return !continue_on_error(hub_, report_, &packing->link, [&] { make_durable(*packing, synced); });
        });
        if (!open.empty()) publisher_.publish(stage(open));
    }

private:
    void make_durable(Packing& packing, std::set<core::Path>& synced) {
        if (packing.failure) std::rethrow_exception(packing.failure);
        for (const OutputFile& output : packing.batch.files()) {
            const core::Path folder = output.staged.temporary.parent_path();
            if (!synced.contains(folder)) core::sync_folder(folder);
            synced.insert(folder);
            if (!hub_.store.links.was_packed(packing.link.key)) sync_parents(folder);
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
            std::uint64_t packed = 0;
            for (OutputFile& output : packing->batch.files()) {
                packed += output.entries().size();
                const hub::PacketRecord packet{
                    {}, link, true, output.staged.destination.filename().string(), core::now(), output.bytes()};
                output.staged.packet = hub_.store.packets.stage(packet, output.entries(), output.staged);
                staged.push_back(output.staged);
            }
            hub_.store.queue.replace(link, packing->left, packed, packing->withheld);
            hub_.store.requests.set_packet_due(link, false);
            packing->outbox->commit();
        }
        // A commit that reports failure may yet have taken effect, so from here the files stay.
        for (Packing* packing : packings) packing->batch.keep();
        transaction.commit();
        for (const Packing* packing : packings) {
            for (const auto& [outcome, entries] : packing->withheld) log_outcome(hub_, outcome, entries.size());
        }
        return staged;
    }

    Hub& hub_;
    Report& report_;
    Publisher& publisher_;
    std::set<core::Path> synced_parents_;
};

}  // namespace

void export_to(Hub& hub, Report& report, const std::vector<const hub::Link*>& links) {
    Publisher publisher(hub, report);
    if (std::vector<hub::Staged> left = hub.store.packets.staged(); !left.empty()) {
        hub.store.sync();
        publisher.publish(std::move(left));
    }
    auto queued = hub.store.queue.sizes();
    for (const hub::LinkKey link : hub.store.requests.with_packet_due()) queued.try_emplace(link);
    std::vector<const hub::Link*> due;
    for (const hub::Link* link : links) {
        if (queued.contains(link->key) && !publisher.is_blocked(*link) &&
            hub.roster.pause(*link) != hub::Pause::by_sysop)
            due.push_back(link);
    }
    Exporter exporter(hub, report, publisher);
    for (std::size_t first = 0; first < due.size(); first += max_links_at_once)
        exporter.export_links(std::span(due).subspan(first, std::min(max_links_at_once, due.size() - first)));
}

}  // namespace toss
