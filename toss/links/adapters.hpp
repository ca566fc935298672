// Everything that the kinds of link add to the tosser. A new kind is entered in adapters.cpp.
#pragma once

#include "toss/links/adapter.hpp"
#include "toss/links/inspection.hpp"
#include "toss/rules/relay.hpp"

namespace toss {

// In the order in which their mail is imported.
std::vector<std::unique_ptr<Adapter>> make_adapters(Hub& hub);
std::unique_ptr<Relay> make_relay(Hub& hub);
// Lets the format that knows the contents show them. False if none does.
bool inspect_contents(const core::Contents& contents, Inspection& inspection);

}  // namespace toss
