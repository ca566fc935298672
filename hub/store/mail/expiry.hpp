// Deleting what is old from the store. Those that delete run within a transaction, and return how many rows went.
#pragma once

#include <span>
#include <unordered_set>
#include <vector>

#include "hub/store/database/database.hpp"
#include "hub/store/keys.hpp"

namespace hub {

// What is queued for any link, or is in a packet that is not yet in place.
std::unordered_set<MessageKey> undelivered_messages(Database& database);

// The area's messages that arrived before `cutoff`, or are not among its newest `most`. 0: any number.
std::vector<MessageKey> old_messages(Database& database, AreaKey area, core::Instant cutoff, std::uint32_t most);
void delete_messages(Database& database, std::span<const MessageKey> keys);

std::uint64_t delete_old_duplicates(Database& database, core::Instant cutoff);
// These three spare whatever a stored message needs for its trace, or to be known again.
std::uint64_t delete_old_history(Database& database, core::Instant cutoff);
std::uint64_t delete_old_packets(Database& database, core::Instant cutoff);
void delete_old_outcomes(Database& database, core::Instant cutoff);

std::uint64_t delete_old_routes(Database& database);
std::uint64_t delete_old_aliases(Database& database);

// Gives free pages back to the file system. Outside a transaction; it needs room for two more copies.
void compact(Database& database);

}  // namespace hub
