// Deleting what is old from the store. Those that delete run within a transaction, and return how many rows went.
#pragma once

#include <span>
#include <unordered_set>
#include <vector>

#include "hub/store/database/database.hpp"
#include "hub/store/keys.hpp"

namespace hub {

class Expiry : Table {
public:
    using Table::Table;

    // What is queued for any link, or is in a packet that is not yet in place.
    std::unordered_set<MessageKey> undelivered_messages();

    // The area's messages that arrived before `cutoff`, or are not among its newest `most`. 0: any number.
    std::vector<MessageKey> old_messages(AreaKey area, core::Instant cutoff, std::uint32_t most);
    void delete_messages(std::span<const MessageKey> keys);

    std::uint64_t delete_old_duplicates(core::Instant cutoff);
    // These three spare whatever a stored message needs for its trace, or to be known again.
    std::uint64_t delete_old_history(core::Instant cutoff);
    std::uint64_t delete_old_packets(core::Instant cutoff);
    void delete_old_outcomes(core::Instant cutoff);

    std::uint64_t delete_old_routes();
    std::uint64_t delete_old_aliases();
};

}  // namespace hub
