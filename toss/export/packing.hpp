// Writes several links' queues into their outboxes, reading each message once for all that get it.
#pragma once

#include <exception>
#include <span>

#include "toss/export/outbox.hpp"
#include "toss/report.hpp"

namespace toss {

// One link's part in an export.
struct Packing {
    explicit Packing(const hub::Link& to) : link(to), batch(to) {}

    const hub::Link& link;
    hub::Entries queue;
    OutputBatch batch;
    std::unique_ptr<Outbox> outbox;

    hub::Entries left;  // what stays queued
    std::map<hub::Outcome, hub::Entries> withheld;
    std::exception_ptr failure;
};

// So many links have their files open at once; memory does not grow past it.
constexpr std::size_t most_packed_together = 32;

// Leaves every parcel synced. A link that fails has its `failure` set, and the others go on.
void pack(Hub& hub, Report& report, std::span<Packing* const> packings);

}  // namespace toss
