// Adds a link, in a file of its own under links.d.
#pragma once

#include "admin/link_passwords.hpp"
#include "toss/report.hpp"

namespace admin {

struct NewLink {
    std::string name;
    std::string type{hub::link_kind_for(core::Format::qwk, hub::Role::node).name};
    std::string dialect, address, user, email, url, delivery;
    std::vector<std::string> areas, read_only, routes;
    std::vector<std::string> more;  // KEY=VALUE
    std::optional<std::string> password;
    bool no_password = false;
};

// Throws UsageError for a mistake that can be seen without the password.
void check_new_link(const toss::Hub& hub, const NewLink& options);
// The caller holds the lock. A folder that cannot be made is a trouble in the report.
std::vector<Password> add_link(toss::Writer& writer, const NewLink& options, toss::Report& report);

}  // namespace admin
