#include "toss/packing.hpp"

#include <future>
#include <utility>

namespace toss {
namespace {

// A link's place in its queue.
struct Lane {
    Packing& packing;
    hub::Entries::Reader reader;
    std::optional<hub::Entry> head;

    // What is left stays queued.
    void stop() {
        for (; head; head = reader.next()) packing.left.add(*head);
    }
};

template <class Work>
void noting_failure(Packing& packing, const Work& work) {
    try {
        if (!packing.failure) work();
    } catch (const std::exception&) {
        packing.failure = std::current_exception();
    }
}

std::optional<hub::MessageKey> next_message(const std::vector<Lane>& lanes) {
    std::optional<hub::MessageKey> least;
    for (const Lane& lane : lanes) {
        if (lane.head && (!least || lane.head->message < *least)) least = lane.head->message;
    }
    return least;
}

void deliver(Lane& lane, Delivery& delivery) {
    delivery.is_rescan = lane.head.value().is_rescan;
    bool was_taken = false;
    noting_failure(lane.packing, [&] { was_taken = lane.packing.outbox->add(delivery); });
    if (was_taken)
        lane.head = lane.reader.next();
    else
        lane.stop();
}

void pack_together(const Hub& hub, hub::Store& store, std::span<Packing* const> packings, const Report* report) {
    std::vector<Lane> lanes;
    for (Packing* packing : packings) {
        Lane& lane = lanes.emplace_back(Lane{*packing, packing->queue.read()});
        lane.head = lane.reader.next();
    }
    const hub::Store::Snapshot snapshot(store);
    Delivery delivery(store);
    std::uint64_t count = 0;
    while (const auto key = next_message(lanes)) {
        if (!store.messages.load(*key, delivery.stored))
            store.database.fail_damaged(fmt::format("the queued message {} is missing", hub::raw(*key)));
        delivery.area = hub.roster.area(delivery.stored.area);
        delivery.forget_shared();
        // Mail of an area that has left the configuration waits for it to come back.
        const bool must_wait = delivery.area == nullptr && delivery.stored.area != hub::AreaKey::netmail;
        for (Lane& lane : lanes) {
            if (!lane.head || lane.head->message != *key) continue;
            if (must_wait)
                lane.packing.left.add(*std::exchange(lane.head, lane.reader.next()));
            else
                deliver(lane, delivery);
        }
        if (++count % 1000 == 0 && report != nullptr && report->progress)
            report->progress(fmt::format("packing for {}: {} messages", packings[0]->link.name, count));
    }
    for (Packing* packing : packings) noting_failure(*packing, [&] { packing->outbox->finish(); });
    for (Packing* packing : packings) {
        for (Parcel& parcel : packing->shipment.parcels()) noting_failure(*packing, [&] { parcel.close(); });
    }
}

}  // namespace

void pack(Hub& hub, Report& report, std::span<Packing* const> packings) {
    constexpr std::uint64_t worth_a_thread = 4000;
    std::uint64_t deliveries = 0;
    for (const Packing* packing : packings) deliveries += packing->queue.size();
    if (packings.size() < 2 || deliveries < worth_a_thread) return pack_together(hub, hub.store, packings, &report);

    std::size_t half = 1;
    for (std::uint64_t sum = packings[0]->queue.size();
         half + 1 < packings.size() && 2 * sum + packings[half]->queue.size() <= deliveries; ++half)
        sum += packings[half]->queue.size();
    auto other = std::async(std::launch::async, [&] {
        hub::Store store(hub.config);
        pack_together(hub, store, packings.subspan(half), nullptr);
    });
    pack_together(hub, hub.store, packings.first(half), &report);
    other.get();
}

}  // namespace toss
