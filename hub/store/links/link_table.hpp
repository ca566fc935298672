// When each link was last heard from and served, and what is wrong with it.
#pragma once

#include <map>

#include "hub/store/database/database.hpp"
#include "hub/store/database/stored_paths.hpp"
#include "hub/store/keys.hpp"

namespace hub {

struct LinkActivity {
    core::Instant added;
    std::optional<core::Instant> heard, packed, collected;
    std::optional<core::Path> waiting;  // its last packet, until that is seen to be gone
    std::optional<std::string> trouble;
};

class Activity {
public:
    Activity(Database& database, StoredPaths home) : database_(database), paths_(std::move(home)) {}

    std::map<LinkKey, LinkActivity> all();
    bool was_packed(LinkKey link);

    void heard(LinkKey link);
    void packed(LinkKey link, const core::Path& packet);
    void collected(LinkKey link);
    // Writes only if it differs from what is there.
    void set_trouble(LinkKey link, const std::optional<std::string>& trouble);

private:
    Database& database_;
    StoredPaths paths_;
};

}  // namespace hub
