#include "admin/links.hpp"

#include "toss/links/fido/requests.hpp"
#include "toss/links/qwk/conferences.hpp"
#include "toss/links/qwk/requests.hpp"
#include "toss/links/soup/names.hpp"
#include "toss/links/soup/requests.hpp"
#include "toss/rules/subscriptions.hpp"

namespace admin {
namespace {

const hub::Area* area_asked_for(const toss::Hub& hub, const hub::Link& link, const std::string& name) {
    if (link.type == hub::LinkType::soup_host) return toss::soup_links::Newsgroups(hub.roster, link).area(name);
    const hub::Area* tagged = hub.roster.area(core::AreaTag(name));
    const auto number = core::parse_number<std::uint16_t>(name);
    if (tagged != nullptr || link.type != hub::LinkType::qwk_hub || !number) return tagged;
    return toss::qwk_links::Conferences(hub.roster, link).area(core::Conference{*number});
}

}  // namespace

std::vector<std::string> request_areas(toss::Hub& hub, const hub::Link& link, const std::vector<std::string>& add,
                                       const std::vector<std::string>& drop) {
    if (link.type == hub::LinkType::fido) {
        toss::fido_links::request_areas(hub, link, add, drop);
    } else if (link.type == hub::LinkType::qwk_hub) {
        toss::qwk_links::request_areas(hub, link, add, drop);
    } else if (link.type == hub::LinkType::soup_host) {
        toss::soup_links::request_areas(hub, link, add, drop);
    } else {
        throw core::UsageError(
            fmt::format("{} is a {}, and only an uplink or a Fido link takes requests; to change what it gets from us, "
                        "use \"qwkhub link subscribe\"",
                        link.name, hub::to_string(link.type)));
    }
    std::vector lines{fmt::format("The request to {} ({} to add, {} to drop) leaves with the next toss.", link.name,
                                  add.size(), drop.size())};
    for (const std::string& name : add) {
        const hub::Area* area = area_asked_for(hub, link, name);
        if (area == nullptr) {
            if (!link.create_areas)
                lines.push_back(fmt::format(
                    "There is no area {} here; add it and subscribe {}, or its mail will be held.", name, link.name));
            continue;
        }
        // An uplink's number or newsgroup may be a restricted area's by chance.
        const toss::Requester requester = core::iequals(name, area->tag.str()) ? toss::Requester::sysop : toss::Requester::link;
        const toss::Change change = toss::Subscriptions(hub, link).subscribe(*area, requester);
        if (change == toss::Change::done) lines.push_back(fmt::format("{} now gets {}.", link.name, area->tag));
        if (change == toss::Change::refused && area->restricted)
            lines.push_back(
                fmt::format("Here {} is the restricted area {}; subscribe {} to it, or its mail will be held.", name,
                            area->tag, link.name));
    }
    return lines;
}

}  // namespace admin
