// The IDs by which a stored message and its parent are known.
#pragma once

#include "hub/store/store.hpp"

namespace toss {

// For a message that came without an ID: the one that any hub would make, unless another message here has that one.
// Links that check IDs would take the second for a duplicate.
core::Ids unused_made_id(hub::History& history, const hub::HistoryEntry& entry);

// Gives a reply the IDs by which its parent is known here, where it has only one of two or a made one.
void complete_parent(hub::Store& store, hub::AreaKey area, core::Ids& parent);

}  // namespace toss
