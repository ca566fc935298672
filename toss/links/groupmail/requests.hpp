// GroupMail's update requests: ours to the uplinks, and those of others that a mailer hands us.
#pragma once

#include "toss/hub.hpp"

namespace toss::group_links {

// Has the mailer call the uplink and ask for the new files of its conferences.
void request_group_files(Hub& hub, const hub::Link& uplink);

// Lists for the mailer the files of the holding directory that the caller asks for and may have, oldest first. Needs no
// lock.
//
// The caller's date moves up to the newest file that it gets. So none is given that is newer than one still to come:
// one that waits to be tossed, or that failed within the last day.
void answer_srif(Hub& hub, const core::Path& srif_file);

}  // namespace toss::group_links
