// Changes to what a link gets. The caller holds the lock. Each function throws UsageError, and then changes nothing.
#pragma once

#include "toss/links/adapter.hpp"
#include "toss/report.hpp"

namespace admin {

// What was done, for the sysop. It is logged too.
using Lines = std::vector<std::string>;

Lines pause_link(toss::Hub& hub, std::string_view name);
Lines resume_link(toss::Hub& hub, std::string_view name);
// `areas` are tags and patterns.
Lines subscribe_link(toss::Hub& hub, std::string_view name, const std::vector<std::string>& areas);
Lines unsubscribe_link(toss::Hub& hub, std::string_view name, const std::vector<std::string>& areas);
// Asks an uplink to start, stop or resend areas, by tag or by its own numbers or newsgroups, or to list them. The link
// is subscribed to what is added, since that mail would otherwise be held, and unsubscribed from what is dropped.
Lines request_areas(toss::Hub& hub, std::string_view name, const toss::AreaRequest& request);

struct Rescan {
    std::string link;
    std::vector<std::string> areas;
    std::optional<std::uint64_t> last, days;
};

// Queues stored mail again, and returns how much.
std::uint64_t rescan(toss::Hub& hub, const Rescan& options);

// Whether the link leads to a GroupMail top star, so that a poll has the Fido mailer ask it for new files.
bool is_polled_by_mailer(const toss::Hub& hub, const hub::Link& link);
// Does so for the link of that name, or for all if it is empty. A failure is that link's trouble in the report.
void poll_by_mailer(toss::Hub& hub, toss::Report& report, std::string_view name);

}  // namespace admin
