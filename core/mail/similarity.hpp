// Whether one message could have been made from another by what links are known to do. docs/architecture.md lists
// those changes. IDs play no part here.
#pragma once

#include "core/mail/message.hpp"

namespace core {

enum class Similarity : std::uint8_t {
    different,
    doubtful,  // two messages, but a ring of faulty systems could make one from the other again and again
    copy,
};

// How much two copies may differ depends on how they came.
enum class CopyPaths : std::uint8_t {
    two_links,
    two_ids,   // by two links and under different IDs, so closing lines that contradict each other count
    one_id,    // by one link and under one ID, as from an uplink that has the message by two ways
    one_link,  // a link treats every message alike: it loses the same letters, and adds the same lines
};

Similarity compare(const Message& a, const Message& b, CopyPaths paths);

// Whether the author, addressee, subject and time are those of one message that came by two links.
bool have_same_heading(const Message& a, const Message& b);

}  // namespace core
