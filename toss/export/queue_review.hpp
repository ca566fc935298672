// Reroutes queued mail whose route has changed, and bounces mail that has none. This does not wait for a link's next
// packet, since a link that has been replaced may never collect its last one. The caller holds the lock.
#pragma once

#include "toss/report.hpp"

namespace toss {

// Looks at every queue, or only at those of `links`.
void review_queues(Hub& hub, Report& report, const std::vector<const hub::Link*>* links = nullptr);

// For a link that the sysop has removed, and that has left the configuration: its netmail is rerouted or bounced, the
// rest is withheld, and the store forgets the link.
void close_queue(Hub& hub, Report& report, hub::LinkKey link);

// Within a transaction. Takes one area's mail off a link's queue, and returns how much.
std::uint64_t withhold_queued(Hub& hub, hub::LinkKey link, hub::AreaKey area, std::string_view reason);

// Logs that `count` queued messages had this outcome.
void log_outcome(Hub& hub, const hub::Outcome& outcome, std::uint64_t count);

}  // namespace toss
