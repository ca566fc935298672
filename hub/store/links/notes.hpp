// A link's own settings, such as the options that it chose by door command. Each adapter has a fixed set of names;
// anything kept for each area, message or file has a table (hub/store/links/link_requests.hpp). They change with the
// transaction around them.
#pragma once

#include <map>

#include "hub/config/keys.hpp"
#include "hub/store/database/database.hpp"

namespace hub {

class Notes : Table {
public:
    using Table::Table;

    // From memory after the first call for a link.
    std::optional<std::string> get(LinkKey link, std::string_view name);
    void set(LinkKey link, std::string_view name, std::string_view value);
    void erase(LinkKey link, std::string_view name);

    void clear_cache() { known_.clear(); }

private:
    using Values = std::map<std::string, std::string, std::less<>>;

    Values& of(LinkKey link);

    std::map<LinkKey, Values> known_;
};

}  // namespace hub
