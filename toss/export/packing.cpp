#include "toss/export/packing.hpp"

#include <algorithm>
#include <bitset>
#include <utility>

#include "toss/rules/delivery_rules.hpp"

namespace toss {
namespace {

// So many messages are put in order together. They fit the database's cache, so each page is read once.
constexpr std::size_t batch_size = 2048;
// A shorter run of one area would lose more by being compressed alone than sharing it saves.
constexpr std::ptrdiff_t least_shared_run = 12;

using LaneSet = std::bitset<most_packed_together>;

// A link's place in its queue.
struct Lane {
    Packing& packing;
    hub::Entries::Reader reader;
    std::optional<hub::Entry> head;
    bool is_stopped = false;  // its packet is full, or has failed
};

// One message, and the links that are still to get it.
struct Step {
    hub::MessageKey message{};
    hub::AreaKey area{};
    LaneSet due, as_rescan;
};

template <class Work>
void noting_failure(Packing& packing, const Work& work) {
    try {
        if (!packing.failure) work();
    } catch (const std::exception&) {
        packing.failure = std::current_exception();
    }
}

class Packer {
public:
    Packer(Hub& hub, const Report& report, std::span<Packing* const> packings, Order order)
        : hub_(hub), report_(report), order_(order) {
        for (Packing* packing : packings) {
            if (packing->outbox->order() != order) continue;
            Lane& lane = lanes_.emplace_back(Lane{*packing, packing->queue.read()});
            lane.head = lane.reader.next();
        }
    }

    void run() {
        for (std::vector<Step> batch = next_batch(); !batch.empty(); batch = next_batch()) {
            if (order_ == Order::by_area)
                deliver_by_area(batch);
            else
                for (Step& step : batch) deliver(step);
            for (const Step& step : batch) keep_queued(step);
        }
        for (Lane& lane : lanes_) {
            for (; lane.head; lane.head = lane.reader.next()) lane.packing.left.add(*lane.head);
        }
    }

private:
    // Netmail ends a batch: a request to join or leave an area keeps its place among that area's posts.
    std::vector<Step> next_batch() {
        std::vector<Step> batch;
        while (batch.size() < batch_size && (batch.empty() || batch.back().area != hub::AreaKey::netmail)) {
            const auto key = oldest_head();
            if (!key) break;
            const auto filing = hub_.store.messages.filing(*key);
            if (!filing) fail_missing(*key);
            Step& step = batch.emplace_back(Step{*key, filing->area});
            for (std::size_t i = 0; i < lanes_.size(); ++i) {
                std::optional<hub::Entry>& head = lanes_[i].head;
                if (!head || head->message != *key) continue;
                step.due.set(i);
                step.as_rescan.set(i, head->is_rescan);
                head = lanes_[i].reader.next();
            }
        }
        return batch;
    }

    [[nodiscard]] std::optional<hub::MessageKey> oldest_head() const {
        std::optional<hub::MessageKey> least;
        for (const Lane& lane : lanes_) {
            if (!lane.is_stopped && lane.head && (!least || lane.head->message < *least)) least = lane.head->message;
        }
        return least;
    }

    void deliver_by_area(std::vector<Step>& batch) {
        std::vector<Step*> steps;
        for (Step& step : batch) steps.push_back(&step);
        const auto rank = [](const Step* step) { return std::pair(step->area == hub::AreaKey::netmail, step->area); };
        std::ranges::stable_sort(steps, {}, rank);
        for (auto first = steps.begin(); first != steps.end();) {
            const auto last = std::ranges::upper_bound(first, steps.end(), rank(*first), {}, rank);
            const bool may_be_shared = lanes_.size() > 1 && last - first >= least_shared_run;
            if (may_be_shared) mark_seam();
            for (; first != last; ++first) deliver(**first);
            if (may_be_shared) mark_seam();
        }
    }

    void mark_seam() {
        for (Lane& lane : lanes_) noting_failure(lane.packing, [&] { lane.packing.outbox->mark_seam(); });
    }

    void deliver(Step& step) {
        bool is_loaded = false;
        for (std::size_t i = 0; i < lanes_.size(); ++i) {
            Lane& lane = lanes_[i];
            const hub::Entry entry{step.message, step.as_rescan[i]};
            if (!step.due[i] || lane.is_stopped) continue;
            // Deferred mail is met by every toss, so it is not read.
            if (step.area != hub::AreaKey::netmail && hub_.rules().deferral(lane.packing.link.key, step.area, entry))
                continue;
            if (!std::exchange(is_loaded, true)) load(step);
            step.due[i] = !offer(lane, entry);
        }
        if (++count_ % 1000 == 0 && report_.progress)
            report_.progress(fmt::format("packing for {}: {} messages", lanes_[0].packing.link.name, count_));
    }

    void load(const Step& step) {
        if (!hub_.store.messages.load(step.message, delivery_.stored)) fail_missing(step.message);
        delivery_.area = hub_.roster.area(step.area);
        delivery_.forget_shared();
    }

    // Whether the entry leaves the queue. Mail that is to be rerouted or bounced waits for the next review.
    bool offer(Lane& lane, hub::Entry entry) {
        Packing& packing = lane.packing;
        Decision decision = hub_.rules().decide(delivery_.stored, packing.link.key, occasion_of(entry));
        if (decision.answer == Answer::withhold) {
            packing.withheld[{packing.link.key, hub::OutcomeKind::withheld, std::move(decision.reason), true}].add(
                entry);
            return true;
        }
        if (decision.answer != Answer::send) return false;
        if (delivery_.area == nullptr) readdress(delivery_.stored.message, std::move(decision.to));
        delivery_.is_rescan = entry.is_rescan;
        delivery_.is_packed = false;
        lane.is_stopped = true;
        noting_failure(packing, [&] { lane.is_stopped = !packing.outbox->add(delivery_); });
        return delivery_.is_packed;
    }

    static void readdress(core::Message& netmail, core::Party to) {
        if (netmail.utf8(netmail.to.name) != to.name) netmail.to.name = netmail.encode(to.name);
        netmail.to.address = std::move(to.address);
    }

    void keep_queued(const Step& step) {
        for (std::size_t i = 0; i < lanes_.size(); ++i) {
            if (step.due[i]) lanes_[i].packing.left.add({step.message, step.as_rescan[i]});
        }
    }

    [[noreturn]] void fail_missing(hub::MessageKey key) const {
        hub_.store.database.fail_damaged(fmt::format("the queued message {} is missing", hub::raw(key)));
    }

    Hub& hub_;
    const Report& report_;
    Order order_;
    std::vector<Lane> lanes_;
    Delivery delivery_;
    std::uint64_t count_ = 0;
};

}  // namespace

void pack(Hub& hub, Report& report, std::span<Packing* const> packings) {
    const hub::Store::Snapshot snapshot(hub.store);
    for (const Order order : {Order::oldest_first, Order::by_area}) Packer(hub, report, packings, order).run();
    for (Packing* packing : packings) noting_failure(*packing, [&] { packing->outbox->finish(); });
    for (Packing* packing : packings) {
        for (Parcel& parcel : packing->shipment.parcels()) noting_failure(*packing, [&] { parcel.close(); });
    }
}

}  // namespace toss
