#include "admin/config_warnings.hpp"

#include "toss/links/qwk/conferences.hpp"

namespace admin {
namespace {

using Doubts = std::vector<std::string>;

void doubt_twins(const hub::Link& first, const hub::Link& second, Doubts& doubts) {
    if (first.type == hub::LinkType::fido && second.type == hub::LinkType::fido && first.address == second.address) {
        doubts.push_back(fmt::format("{}: {} and {} are both {}, which would get its mail twice; remove one",
                                     second.place.str(), first.name, second.name, second.address.str()));
    }
    if (first.is_reader() && second.is_reader() && core::same(first.user, second.user)) {
        doubts.push_back(
            fmt::format("{0}: {1} and {2} both have the user \"{3}\"; netmail to that name goes to {1} alone",
                        second.place.str(), first.name, second.name, second.user));
    }
}

void doubt_links(const hub::Config& config, Doubts& doubts) {
    for (auto link = config.links.begin(); link != config.links.end(); ++link) {
        for (auto earlier = config.links.begin(); earlier != link; ++earlier) doubt_twins(*earlier, *link, doubts);
        if (link->pickup && !link->transport.has_calls()) {
            doubts.push_back(fmt::format(
                "{}: {} is packed only when it calls or is called, and has neither a password nor a url; give it one, "
                "or take out delivery: pickup",
                link->place.str(), link->name));
        }
    }
}

// Each is a folder that mail is put in, and one that mail is taken from.
void doubt_paths(const hub::Paths& paths, Doubts& doubts) {
    using Named = std::pair<const char*, const core::Path&>;
    for (const Named& out : {Named("bad", paths.bad), Named("fido_outbound", paths.fido_outbound),
                             Named("group_holding", paths.group_holding)}) {
        for (const Named& in : {Named("fido_inbound", paths.fido_inbound), Named("fido_insecure", paths.fido_insecure),
                                Named("group_inbound", paths.group_inbound)}) {
            if (out.second != in.second) continue;
            doubts.push_back(fmt::format(
                "paths.{} and paths.{} are one folder, so the hub would toss what it writes; give each its own",
                out.first, in.first));
        }
    }
}

void doubt_tags(const hub::Link& link, const hub::Roster& roster, Doubts& doubts) {
    for (const hub::AreaSet* set : {&link.areas, &link.read_only}) {
        for (const core::AreaTag& tag : set->tags) {
            if (roster.area(tag) != nullptr) continue;
            std::vector<std::string> tags;
            for (const hub::Area& area : roster.areas()) tags.push_back(area.tag.str());
            const auto meant = core::closest(tag.str(), tags);
            doubts.push_back(
                fmt::format("{}: {} lists {}, and no area has that tag; {}", link.place.str(), link.name, tag,
                            meant ? fmt::format("did you mean {}?", *meant) : "add the area, or take the tag out"));
        }
    }
}

// Only of tags: a pattern means those areas that the link can carry.
void doubt_numbers(const hub::Link& link, const hub::Roster& roster, Doubts& doubts) {
    const qwk_links::Conferences conferences(roster, link);
    for (const core::AreaTag& tag : link.areas.tags) {
        const hub::Area* area = roster.area(tag);
        if (area != nullptr && !conferences.number(*area)) doubts.push_back(conferences.lacks_number(*area));
    }
}

}  // namespace

Doubts doubts_about_settings(const hub::Config& config) {
    Doubts doubts;
    doubt_links(config, doubts);
    doubt_paths(config.paths, doubts);
    for (const auto& [key, limit] :
         {std::pair("message_bytes", config.limits.message_bytes), {"unpacked_bytes", config.limits.unpacked_bytes}}) {
        if (limit == 0) doubts.push_back(fmt::format("limits.{} is 0, so all mail would be held; give a size", key));
    }
    return doubts;
}

Doubts doubts_about_areas(const hub::Config& config, const hub::Roster& roster) {
    Doubts doubts;
    for (const hub::Link& link : config.links) {
        doubt_tags(link, roster, doubts);
        doubt_numbers(link, roster, doubts);
    }
    return doubts;
}

}  // namespace admin
