// A private post whose addressee its area cannot reach, and which therefore goes as netmail.
#pragma once

#include "toss/hub.hpp"

namespace toss {

struct PrivateRecipient {
    core::Party party;              // UTF-8
    const hub::Link* by = nullptr;  // the link that this person's own post came by
};

// Our sysop, if a local user writes to the sysop; the parent's author, if that is a Fido or Internet user; else null.
std::optional<PrivateRecipient> netmail_recipient_of(Hub& hub, const hub::StoredMessage& post);

}  // namespace toss
