#include "toss/export/packing.hpp"

#include <algorithm>
#include <bitset>
#include <utility>

#include "toss/rules/delivery_rules.hpp"

namespace toss {
namespace {

// This many messages are sorted at a time. They fit the database's cache, so each page is read once.
constexpr std::size_t batch_size = 2048;
// A run of this many messages in one area is compressed once for all links. A shorter run would compress too poorly.
constexpr std::ptrdiff_t min_shared_run = 12;

using LinkSet = std::bitset<max_links_at_once>;

// A link's place in its queue.
struct QueueCursor {
    Packing& packing;
    hub::Entries::Reader head;
    bool is_stopped = false;  // its packet is full, or has failed
};

// One message, and the links that are still to get it.
struct BatchItem {
    hub::MessageKey message{};
    hub::AreaKey area{};
    LinkSet due, as_rescan;
};

template <class Work>
void record_failure(Packing& packing, const Work& work) {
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
            cursors_.push_back({*packing, packing->queue.begin()});
        }
    }

    void run() {
        for (std::vector<BatchItem> batch = next_batch(); !batch.empty(); batch = next_batch()) {
            if (order_ == Order::by_area)
                deliver_by_area(batch);
            else
                for (BatchItem& item : batch) deliver(item);
            for (const BatchItem& item : batch) keep_queued(item);
        }
        for (QueueCursor& cursor : cursors_) {
            for (const hub::Entry entry : cursor.head) cursor.packing.left.add(entry);
        }
    }

private:
    // Netmail ends a batch: a request to join or leave an area keeps its place among that area's posts.
    std::vector<BatchItem> next_batch() {
        std::vector<BatchItem> batch;
        while (batch.size() < batch_size && (batch.empty() || batch.back().area != hub::AreaKey::netmail)) {
            const auto key = oldest_head();
            if (!key) break;
            const auto info = hub_.store.messages.info(*key);
            if (!info) fail_missing(*key);
            BatchItem& item = batch.emplace_back(BatchItem{*key, info->area});
            for (std::size_t i = 0; i < cursors_.size(); ++i) {
                hub::Entries::Reader& head = cursors_[i].head;
                if (head == hub::Entries::end() || (*head).message != *key) continue;
                item.due.set(i);
                item.as_rescan.set(i, (*head).is_rescan);
                ++head;
            }
        }
        return batch;
    }

    [[nodiscard]] std::optional<hub::MessageKey> oldest_head() const {
        std::optional<hub::MessageKey> least;
        for (const QueueCursor& cursor : cursors_) {
            if (cursor.is_stopped || cursor.head == hub::Entries::end()) continue;
            least = std::min(least.value_or((*cursor.head).message), (*cursor.head).message);
        }
        return least;
    }

    void deliver_by_area(std::vector<BatchItem>& batch) {
        std::vector<BatchItem*> items;
        for (BatchItem& item : batch) items.push_back(&item);
        const auto rank = [](const BatchItem* item) {
            return std::pair(item->area == hub::AreaKey::netmail, item->area);
        };
        std::ranges::stable_sort(items, {}, rank);
        for (auto first = items.begin(); first != items.end();) {
            const auto last = std::ranges::upper_bound(first, items.end(), rank(*first), {}, rank);
            const bool may_be_shared = cursors_.size() > 1 && last - first >= min_shared_run;
            if (may_be_shared) mark_seam();
            for (; first != last; ++first) deliver(**first);
            if (may_be_shared) mark_seam();
        }
    }

    void mark_seam() {
        for (QueueCursor& cursor : cursors_)
            record_failure(cursor.packing, [&] { cursor.packing.outbox->mark_seam(); });
    }

    void deliver(BatchItem& item) {
        bool is_loaded = false;
        for (std::size_t i = 0; i < cursors_.size(); ++i) {
            QueueCursor& cursor = cursors_[i];
            const hub::Entry entry{item.message, item.as_rescan[i]};
            if (!item.due[i] || cursor.is_stopped) continue;
            // Every toss comes across deferred mail again, so skip it without loading it.
            if (item.area != hub::AreaKey::netmail && hub_.rules().deferral(cursor.packing.link.key, item.area, entry))
                continue;
            if (!std::exchange(is_loaded, true)) load(item);
            item.due[i] = !offer(cursor, entry);
        }
        if (++count_ % 1000 == 0 && report_.progress)
            report_.progress(fmt::format("packing for {}: {} messages", cursors_[0].packing.link.name, count_));
    }

    void load(const BatchItem& item) {
        if (!hub_.store.messages.load(item.message, delivery_.stored)) fail_missing(item.message);
        delivery_.area = hub_.roster.area(item.area);
        delivery_.forget_shared();
    }

    // Whether the entry leaves the queue. Mail that is to be rerouted or bounced waits for the next review.
    bool offer(QueueCursor& cursor, hub::Entry entry) {
        Packing& packing = cursor.packing;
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
        cursor.is_stopped = true;
        record_failure(packing, [&] { cursor.is_stopped = !packing.outbox->add(delivery_); });
        return delivery_.is_packed;
    }

    static void readdress(core::Message& netmail, core::Party to) {
        if (netmail.utf8(netmail.to.name) != to.name) netmail.to.name = netmail.encode(to.name);
        netmail.to.address = std::move(to.address);
    }

    void keep_queued(const BatchItem& item) {
        for (std::size_t i = 0; i < cursors_.size(); ++i) {
            if (item.due[i]) cursors_[i].packing.left.add({item.message, item.as_rescan[i]});
        }
    }

    [[noreturn]] void fail_missing(hub::MessageKey key) const {
        hub_.store.fail_damaged(fmt::format("the queued message {} is missing", hub::raw(key)));
    }

    Hub& hub_;
    const Report& report_;
    Order order_;
    std::vector<QueueCursor> cursors_;
    Delivery delivery_;
    std::uint64_t count_ = 0;
};

}  // namespace

void pack(Hub& hub, Report& report, std::span<Packing* const> packings) {
    const hub::Store::Snapshot snapshot(hub.store);
    for (const Order order : {Order::oldest_first, Order::by_area}) Packer(hub, report, packings, order).run();
    for (Packing* packing : packings) record_failure(*packing, [&] { packing->outbox->finish(); });
    for (Packing* packing : packings) {
        for (OutputFile& output : packing->batch.files()) record_failure(*packing, [&] { output.close(); });
    }
}

}  // namespace toss
