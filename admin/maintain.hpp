// Expiry by the `keep:` section. Each step is a transaction of its own, so a run that dies has only done less.
#pragma once

#include "toss/hub.hpp"

namespace admin {

struct Expired {
    std::uint64_t messages = 0;
    std::uint64_t spared = 0;  // old enough to go, but still queued
    std::uint64_t duplicates = 0;
    std::uint64_t history = 0;
    std::uint64_t packets = 0;
    std::uint64_t routes = 0;
    std::uint64_t aliases = 0;
    std::uint64_t held_files = 0;
};

// The caller holds the lock.
Expired maintain(toss::Hub& hub);

}  // namespace admin
