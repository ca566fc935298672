// What each link has yet to get, in order. A row holds a whole stretch, so a delivery costs no row of its own.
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
    // The only ways out of a queue. This one asks `outcome_of` about each entry, and records and removes those that
    // have one. It returns how many.
    std::uint64_t remove(LinkKey link, const std::function<std::optional<Outcome>(Entry)>& outcome_of);
    // This one follows packing, which has put `packed` entries in packets.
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
