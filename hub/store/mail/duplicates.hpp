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

class Duplicates : Table {
public:
    using Table::Table;

    void add(MessageKey original, const StoredMessage& copy);  // within a transaction
    std::vector<Duplicate> newest(std::uint64_t limit);
    std::vector<Duplicate> of(MessageKey original);  // oldest first
    // Removes it from the list, within a transaction. Null if there is none with that key.
    std::optional<StoredMessage> take(DuplicateKey key);
};

}  // namespace hub
