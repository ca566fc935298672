// Takes a link or an area away, with the mail that waits for it. It may have left the configuration already.
#pragma once

#include "toss/writer.hpp"

namespace admin {

struct Removal {
    std::string name;
    std::uint64_t undelivered = 0;  // a link's netmail among these is rerouted or bounced
};

// These only look. They throw UsageError for an unknown name, and for what the sysop's own YAML declares.
Removal plan_link_removal(toss::Hub& hub, std::string_view name);
Removal plan_area_removal(toss::Hub& hub, std::string_view tag);

// These need the lock, and return the name. The file goes first, so running one again finishes what a killed run began.
std::string remove_link(toss::Writer& writer, std::string_view name);
std::string remove_area(toss::Writer& writer, std::string_view tag);

}  // namespace admin
