// Mail that the sysop puts into the hub. It leaves with the next toss. The caller holds the lock.
#pragma once

#include "toss/hub.hpp"

namespace admin {

// Text is UTF-8.
struct Post {
    std::string area;  // empty: it is netmail
    std::string to, from, subject;
    std::string reply_to;  // any name that `find_messages` takes
    bool is_private = false;
    std::string text;
    std::vector<core::Attachment> attachments;
};

struct Posted {
    std::string id;
    std::vector<std::string> warnings;
};

// These throw UsageError, and then store nothing.
Posted post(toss::Hub& hub, Post post);
// Takes refused duplicates as new messages after all. Returns what became of each.
std::vector<std::string> release_duplicates(toss::Hub& hub, const std::vector<std::string>& numbers);

}  // namespace admin
