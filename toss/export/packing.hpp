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

// At most this many links are packed at once, which limits open files and memory.
constexpr std::size_t max_links_at_once = 32;

// Syncs and closes every output file. A link that fails has its `failure` set, and the others go on.
void pack(Hub& hub, Report& report, std::span<Packing* const> packings);

}  // namespace toss
