// Each link's queue of outgoing messages, in order. A row holds many entries, to avoid a row for every delivery.
#pragma once

#include <functional>
#include <map>

#include "hub/store/database/database.hpp"
#include "hub/store/delivery/entries.hpp"
#include "hub/store/delivery/outcomes.hpp"

namespace hub {

class Queue : Table {
public:
    Queue(Database& database, Outcomes& outcomes) : Table(database), outcomes_(outcomes) {}

    // Within a transaction.
    void add(LinkKey link, Entry entry);
    // Entries leave a queue only by `remove` or `replace`. `remove` calls `outcome_of` for each entry, records and
    // removes those that get an outcome, and returns how many.
    std::uint64_t remove(LinkKey link, const std::function<std::optional<Outcome>(Entry)>& outcome_of);
    // After packing: `left` stays queued, `packed` entries went into packets, and `unsent` is recorded as outcomes.
    void replace(LinkKey link, const Entries& left, std::uint64_t packed, const std::map<Outcome, Entries>& unsent);

    Entries of(LinkKey link);
    std::map<LinkKey, std::uint64_t> sizes();  // of those that are not empty

    void flush();
    void roll_back() { pending_.clear(); }

private:
    void rewrite(LinkKey link, const Entries& entries);
    void write(LinkKey link, const Entries& entries);

    Outcomes& outcomes_;
    std::unordered_map<LinkKey, Entries> pending_;
};

}  // namespace hub
