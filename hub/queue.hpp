// What each link has yet to get, in order. A row holds a whole stretch, so a delivery costs no row of its own.
#pragma once

#include <map>

#include "hub/database.hpp"
#include "hub/entries.hpp"

namespace hub {

class Queue {
public:
    explicit Queue(Database& database) : database_(database) {}

    // Within a transaction.
    void add(LinkKey link, Entry entry);
    void replace(LinkKey link, const Entries& entries);

    Entries of(LinkKey link);
    std::map<LinkKey, std::uint64_t> sizes();  // of those that are not empty

    void flush();
    void forget() { pending_.clear(); }

private:
    void write(LinkKey link, const Entries& entries);

    Database& database_;
    std::unordered_map<LinkKey, Entries> pending_;
};

}  // namespace hub
