// The copies that were refused as duplicates, kept for a while so that the sysop can release one.
#pragma once

#include "hub/store/mail/search.hpp"

namespace hub {

enum class DuplicateKey : std::int64_t {};

struct Duplicate {
    DuplicateKey key{};
    MessageInfo info;  // of this copy, but with the original's key
    Heading heading;
};

// Within a transaction.
void keep_duplicate(Database& database, MessageKey original, const StoredMessage& copy);
// Newest first.
std::vector<Duplicate> list_duplicates(Database& database, std::uint64_t limit);
// Oldest first.
std::vector<Duplicate> duplicates_of(Database& database, MessageKey original);
// Removes it from the list, within a transaction. Null if there is none with that key.
std::optional<StoredMessage> take_duplicate(Database& database, DuplicateKey key);

}  // namespace hub
