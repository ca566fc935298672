// Looks for what will stop mail, or give away a password, before it does.
#pragma once

#include "hub/config/config.hpp"

namespace admin {

struct Finding {
    bool is_error = false;  // else a warning
    // configuration, database, folder, helper, secret, area, stray, queue or held
    std::string_view kind;
    std::string text;
};

// It converts an older release's store, to show that this works, and changes nothing else.
std::vector<Finding> check_hub(const hub::Config& config);

}  // namespace admin
