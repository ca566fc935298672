#include "admin/config_warnings.hpp"

#include "core/text/spelling.hpp"
#include "toss/links/adapter.hpp"

namespace admin {
namespace {

using Warnings = std::vector<std::string>;

void check_pair(const hub::Link& first, const hub::Link& second, Warnings& warnings) {
    if (first.has_fido_address() && first.address == second.address) {
        warnings.push_back(fmt::format("{}: {} and {} are both {}, which would get its mail twice; remove one",
                                       second.location.str(), first.name, second.name, second.fido_address().str()));
    }
    if (first.is_reader() && second.is_reader() && core::is_same_name(first.user, second.user)) {
        warnings.push_back(
            fmt::format("{0}: {1} and {2} both have the user \"{3}\"; netmail to that name goes to {1} alone",
                        second.location.str(), first.name, second.name, second.user));
    }
}

void check_links(const hub::Config& config, Warnings& warnings) {
    for (auto link = config.links.begin(); link != config.links.end(); ++link) {
        for (auto earlier = config.links.begin(); earlier != link; ++earlier) check_pair(*earlier, *link, warnings);
        if (link->pickup && !link->transport.has_calls()) {
            warnings.push_back(fmt::format(
                "{}: {} is packed only when it calls or is called, and has neither a password nor a url; give it one, "
                "or take out delivery: pickup",
                link->location.str(), link->name));
        }
    }
}

// Each is a folder that mail is put in, and one that mail is taken from.
void check_paths(const hub::Paths& paths, Warnings& warnings) {
    using Named = std::pair<const char*, const core::Path&>;
    for (const Named& out : {Named("bad", paths.bad), Named("fido_outbound", paths.fido_outbound),
                             Named("group_holding", paths.group_holding)}) {
        for (const Named& in : {Named("fido_inbound", paths.fido_inbound), Named("fido_insecure", paths.fido_insecure),
                                Named("group_inbound", paths.group_inbound)}) {
            if (out.second != in.second) continue;
            warnings.push_back(fmt::format(
                "paths.{} and paths.{} are one folder, so the hub would toss what it writes; give each its own",
                out.first, in.first));
        }
    }
}

void check_tags(const hub::Link& link, const hub::Roster& roster, Warnings& warnings) {
    for (const hub::AreaSet* set : {&link.areas, &link.read_only}) {
        for (const core::AreaTag& tag : set->tags) {
            if (roster.area(tag) != nullptr) continue;
            std::vector<std::string> tags;
            for (const hub::Area& area : roster.areas()) tags.push_back(area.tag.str());
            const auto meant = core::closest(tag.str(), tags);
            warnings.push_back(
                fmt::format("{}: {} lists {}, and no area has that tag; {}", link.location.str(), link.name, tag,
                            meant ? fmt::format("did you mean {}?", *meant) : "add the area, or take the tag out"));
        }
    }
}

// Only of tags: a pattern means those areas that the link can carry.
void check_obstacles(const hub::Link& link, const toss::Hub& hub, Warnings& warnings) {
    for (const core::AreaTag& tag : link.areas.tags) {
        const hub::Area* area = hub.roster.area(tag);
        if (const auto obstacle = area != nullptr ? hub.adapter_for(link).obstacle(link, *area) : std::nullopt)
            warnings.push_back(obstacle->reason);
    }
}

}  // namespace

Warnings settings_warnings(const hub::Config& config) {
    Warnings warnings;
    check_links(config, warnings);
    check_paths(config.paths, warnings);
    for (const auto& [key, limit] :
         {std::pair("message_bytes", config.limits.message_bytes), {"unpacked_bytes", config.limits.unpacked_bytes}}) {
        if (limit == 0) warnings.push_back(fmt::format("limits.{} is 0, so all mail would be held; give a size", key));
    }
    return warnings;
}

Warnings area_warnings(const toss::Hub& hub) {
    Warnings warnings;
    for (const hub::Link& link : hub.roster.links()) {
        check_tags(link, hub.roster, warnings);
        check_obstacles(link, hub, warnings);
    }
    return warnings;
}

}  // namespace admin
