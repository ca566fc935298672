// Builds a message's envelope. A link may only send mail from itself or from the systems behind it.
#pragma once

#include "toss/hub.hpp"

namespace toss {

// `source` is null for mail that is written on the hub or comes from no link. A sender address that the source is not
// trusted to give is replaced by the QWK route, in the message too. The result has no key, number, packet or time yet.
hub::StoredMessage with_envelope(Hub& hub, const hub::Link* source, hub::AreaKey area, core::Message message);

// The zone of the Fido link that it came by; 0 if there is none, or it is not known.
std::uint16_t source_zone(const hub::Roster& roster, const hub::StoredMessage& mail);

// The source link, unless it has gone, or its name now stands for another kind of system or another person.
const hub::Link* unchanged_source(const hub::Roster& roster, const hub::StoredMessage& mail);

}  // namespace toss
