// Whether a message has been here before. docs/architecture.md states the rule.
#pragma once

#include "hub/store.hpp"

namespace toss {

struct Sighting {
    hub::Print print;                    // of this copy
    std::optional<hub::Print> original;  // if it is a duplicate; one from the same link before any other
    bool id_was_known = false;           // on a different text
    bool was_rescanned = false;          // a rescanned copy came before, which went to the readers and no further
};

// `scope` tells apart copies that are alike but for it, such as netmail to two addresses.
Sighting look_for(hub::Prints& prints, const core::Message& message, hub::AreaKey area, hub::LinkKey link,
                  std::string_view scope = {});

// Gives a reply the IDs by which its parent is known here, where it has only one of two or a made one.
void complete_parent(hub::Store& store, hub::AreaKey area, core::Ids& parent);

}  // namespace toss
