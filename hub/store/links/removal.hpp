// What the store lets go of when a link or an area is removed. The name stays, so that old mail can still be traced.
#pragma once

#include "core/mail/address.hpp"
#include "core/mail/names.hpp"
#include "hub/store/database/database.hpp"
#include "hub/store/keys.hpp"

namespace hub {

// These find those that are no longer configured, too.
std::optional<LinkKey> known_link(Database& database, const core::LinkName& name);
std::optional<AreaKey> known_area(Database& database, const core::AreaTag& tag);

// The Fido address that a link had when it was last declared.
std::optional<core::FidoAddress> last_address_of(Database& database, LinkKey link);

// Within a transaction, once its queue is empty. Its subscriptions, settings, requests and routes go, and a link that
// takes the name later starts afresh.
void forget_link(Database& database, LinkKey link);
// Within a transaction. Its subscriptions go, and so does the area if it was created on arrival.
void forget_area(Database& database, AreaKey area);

// The link counts as new from now on, and so is not yet stale.
void restart_link(Database& database, LinkKey link);

}  // namespace hub
