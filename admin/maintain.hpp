// Backups, and expiry by the `keep:` section. Each step of expiry is a transaction of its own, so a run that dies has
// only done less.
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

    [[nodiscard]] std::string summary() const;
};

// The caller holds the lock. With `compact` it also shrinks the database's file.
Expired maintain(toss::Hub& hub, bool compact);

// Needs no lock; see hub::Store::back_up.
void back_up(toss::Hub& hub, const core::Path& file);

}  // namespace admin
