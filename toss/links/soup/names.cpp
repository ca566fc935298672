#include "toss/links/soup/names.hpp"

namespace toss::soup_links {

soup::AddressBook address_book(const hub::Config& config) {
    soup::AddressBook book(config.soup.domain);
    for (const hub::Link& link : config.links) {
        if (link.is_reader() && !link.email.empty()) book.add_user({link.user, link.email});
    }
    return book;
}

Newsgroups::Newsgroups(const hub::Roster& roster, const hub::Link& link) {
    for (const auto& [name, tag] : link.soup().newsgroups) {
        const hub::Area* area = roster.area(tag);
        if (area == nullptr) continue;
        areas_.emplace(core::lower(name), area);
        own_names_.emplace(area->key, name);
    }
    for (const hub::Area& area : roster.areas()) {
        if (!own_names_.contains(area.key)) areas_.emplace(core::lower(area.newsgroup), &area);
    }
}

const hub::Area* Newsgroups::area(std::string_view name) const {
    const auto found = areas_.find(core::lower(name));
    return found == areas_.end() ? nullptr : found->second;
}

const std::string& Newsgroups::name(const hub::Area& area) const {
    const auto found = own_names_.find(area.key);
    return found == own_names_.end() ? area.newsgroup : found->second;
}

}  // namespace toss::soup_links
