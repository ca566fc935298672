// GroupMail's update requests: ours to the uplinks, and those of others that a mailer hands us.
#pragma once

#include "groupmail/file_name.hpp"
#include "toss/hub.hpp"

namespace toss::group_links {

// Has the mailer call the uplink and ask for the new files of its conferences.
void request_group_files(Hub& hub, const hub::Link& uplink);

// Answers the mailer's SRIF request with the files in the holding directory that the caller asks for and may have,
// oldest first. Needs no lock.
//
// The caller will next ask only for files newer than the newest that it gets. So a file is withheld while an older one
// is pending: waiting to be tossed, or failed within the last day.
void answer_srif(Hub& hub, const core::Path& srif_file);

inline constexpr std::string_view inbound_role = "group";

// A group file that could not be tossed. Each poll asks for it again, and the conference's date cannot pass it.
struct Failure {
    groupmail::FileName name;
    core::Instant stamp;
    std::optional<hub::HeldFile> held;  // none once the sysop has dropped it, or it has expired
};

std::vector<Failure> failures(Hub& hub);

}  // namespace toss::group_links
