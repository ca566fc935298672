// Makes a working hub, with a commented configuration.
#pragma once

#include "toss/report.hpp"

namespace admin {

struct NewHub {
    std::string folder, id, name, sysop = "Sysop", address;
};

// Throws UsageError if there is a hub already. A folder that cannot be made is a trouble in the report.
hub::Config create_hub(const NewHub& options, toss::Report& report);

}  // namespace admin
