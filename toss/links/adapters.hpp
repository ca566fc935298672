// Everything that the kinds of link add to the tosser. A new kind is entered in adapters.cpp.
#pragma once

#include "toss/links/adapter.hpp"
#include "toss/links/inspection.hpp"
#include "toss/rules/relay.hpp"

namespace toss {

// In the order in which their mail is imported.
std::vector<std::unique_ptr<Adapter>> make_adapters(Hub& hub);
std::unique_ptr<Relay> make_relay(Hub& hub);
// Throws BadInput if the file is not mail, or cannot be read at all.
void inspect(const core::Path& file, Inspection& inspection);

}  // namespace toss
