// The group files that failed, and so keep their conferences' dates from going on.
#pragma once

#include "groupmail/file_name.hpp"
#include "toss/hub.hpp"

namespace toss::group_links {

inline constexpr std::string_view inbound_role = "group";

struct Failure {
    groupmail::FileName name;
    core::Instant stamp;
    std::optional<hub::HeldFile> held;  // none once the sysop has dropped it, or it has expired
};

std::vector<Failure> failures(Hub& hub);

}  // namespace toss::group_links
