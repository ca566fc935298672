// Expires old data. Deletions run within a transaction; a returned count is the number of rows deleted.
#pragma once

#include <span>
#include <unordered_set>
#include <vector>

#include "hub/config/keys.hpp"
#include "hub/store/database/database.hpp"

namespace hub {

class Expiry : Table {
public:
    using Table::Table;

    // The messages that are queued for any link, or are in a staged packet.
    std::unordered_set<MessageKey> undelivered_messages();

    // The area's messages that arrived before `cutoff`, or are not among its newest `most` (0: no limit).
    std::vector<MessageKey> old_messages(AreaKey area, core::Instant cutoff, std::uint32_t most);
    void delete_messages(std::span<const MessageKey> keys);

    std::uint64_t delete_old_duplicates(core::Instant cutoff);
    // These three keep the rows that a stored message needs for `trace` or for duplicate detection.
    std::uint64_t delete_old_history(core::Instant cutoff);
    std::uint64_t delete_old_packets(core::Instant cutoff);
    void delete_old_outcomes(core::Instant cutoff);

    std::uint64_t delete_old_routes();
    std::uint64_t delete_old_aliases();
};

}  // namespace hub
