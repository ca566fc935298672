// The names by which SOUP links know this hub's areas and people.
#pragma once

#include <map>

#include "soup/article/address_book.hpp"
#include "toss/hub.hpp"

namespace toss::soup_links {

soup::AddressBook address_book(const hub::Config& config);

class Newsgroups {
public:
    Newsgroups(const hub::Roster& roster, const hub::Link& link);

    [[nodiscard]] const hub::Area* area(std::string_view name) const;  // in any case; null if there is none
    [[nodiscard]] const std::string& name(const hub::Area& area) const;

private:
    std::map<std::string, const hub::Area*> areas_;
    std::map<hub::AreaKey, std::string> own_names_;  // where the link has a name of its own
};

}  // namespace toss::soup_links
