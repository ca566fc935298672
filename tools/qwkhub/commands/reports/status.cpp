#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"
#include "tools/qwkhub/views.hpp"

namespace tools {
namespace {

struct StatusOptions {
    bool json = false, check = false;
};

Json status_as_json(toss::Hub& hub, const admin::HubStatus& status) {
    Json json{{"hub", hub.config.identity.id.str()},
              {"ok", status.concerns().empty()},
              {"messages", status.messages},
              {"queued", status.queued()},
              {"deferred", Json::array()},
              {"unsent", Json::array()},
              {"database_bytes", status.database_bytes},
              {"links", Json::array()},
              {"areas", Json::array()},
              {"groups", Json::array()},
              {"held", Json::array()},
              {"concerns", status.concerns()}};
    for (const admin::LinkStatus& link : status.links) {
        json["links"].push_back(link_as_json(link));
        for (const admin::Deferred& each : link.deferred)
            json["deferred"].push_back(
                {{"link", link.name}, {"area", each.area}, {"messages", each.messages}, {"reason", each.reason}});
    }
    for (const admin::Unsent& each : status.unsent) {
        json["unsent"].push_back({{"link", each.link},
                                  {"outcome", hub::to_string(each.kind)},
                                  {"messages", each.messages},
                                  {"reason", each.reason}});
    }
    for (const admin::AreaStatus& area : admin::area_statuses(hub)) json["areas"].push_back(area_as_json(area));
    for (const toss::RelayState& group : status.groups)
        json["groups"].push_back({{"area", group.area->tag.str()},
                                  {"role", group.role},
                                  {"date", json_time(group.date)},
                                  {"failed", group.failed}});
    for (const admin::HeldSummary& summary : status.held) json["held"].push_back(held_summary_as_json(summary));
    return json;
}

void print_status(toss::Hub& hub, const admin::HubStatus& status) {
    print_line(fmt::format("{}: {}, {} stored, {} queued{}", hub.config.identity.id,
                           core::counted(hub.roster.areas().size(), "area"), core::counted(status.messages, "message"),
                           status.queued(),
                           status.deferred() > 0 ? fmt::format(" ({} deferred)", status.deferred()) : ""));
    print_line("");
    print_links(status.links);
    if (!status.groups.empty()) {
        Table table({"Area", "GroupMail ID", "Role", "Newest file"});
        for (const toss::RelayState& group : status.groups)
            table.add({group.area->tag.str(), group.id, group.role, time_or_never(group.date)});
        print_line("");
        table.print();
    }
    if (!status.unsent.empty()) {
        Table table({"Link", "Messages", "Outcome", "Why"});
        for (const admin::Unsent& each : status.unsent)
            table.add({each.link, std::to_string(each.messages), std::string(hub::to_string(each.kind)), each.reason});
        print_line(fmt::format("\nNot sent in the last {} days:", admin::unsent_days.count()));
        table.print();
    }
    if (!status.concerns().empty()) print_line("");
}

Status show_status(toss::Hub& hub, const StatusOptions& options) {
    const admin::HubStatus status = admin::hub_status(hub);
    const std::vector<std::string> concerns = status.concerns();
    if (options.json) {
        print_json(status_as_json(hub, status));
    } else {
        if (!options.check)
            print_status(hub, status);
        else if (concerns.empty())
            print_line(
                fmt::format("OK: {}, {} queued", core::counted(hub.config.links.size(), "link"), status.queued()));
        for (const std::string& line : concerns) print_line(core::printable(line));
    }
    return options.check && !concerns.empty() ? Status::held : Status::done;
}

}  // namespace

void add_status(Command& program) {
    const auto options = std::make_shared<StatusOptions>();
    program
        .add("status", "Show each link's queue, last call and trouble, and what is held",
             "qwkhub status\nqwkhub status --check")
        .flag("--json", options->json, "Print JSON")
        .flag("--check", options->check, "For monitoring: print only what is wrong, and exit with 1 if anything is")
        .does(on_hub(options, show_status));
}

}  // namespace tools
