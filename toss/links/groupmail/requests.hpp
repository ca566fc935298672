// GroupMail's update requests: ours to the uplinks, and those of others that a mailer hands us.
#pragma once

#include "groupmail/request.hpp"
#include "toss/report.hpp"

namespace toss {

// Has the mailer call each conference's uplink, or `only` that one, and ask for what is new. The caller holds the lock.
void request_group_files(Hub& hub, Report& report, const hub::Link* only);

// The files of the holding directory that the caller asks for and may have, oldest first. Needs no lock.
//
// The caller's date moves up to the newest file that it gets. So none is given that is newer than one still to come:
// one that waits to be tossed, or that failed within the last day.
std::vector<core::Path> answer_requests(Hub& hub, const groupmail::Srif& session,
                                        const std::vector<fido::FileRequest>& requests);

}  // namespace toss
