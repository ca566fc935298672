#include <algorithm>

#include "core/os/folder.hpp"
#include "hub/store/delivery/traffic.hpp"
#include "tools/qwkhub/prompts.hpp"
#include "tools/qwkhub/area_selection.hpp"
#include "tools/qwkhub/link_setup.hpp"
#include "tools/qwkhub/new_link.hpp"
#include "tools/qwkhub/views.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"
#include "admin/removal.hpp"
#include "admin/links.hpp"
#include "toss/links/qwk/conferences.hpp"
#include "toss/rules/subscriptions.hpp"

namespace tools {
namespace {

struct LinkOptions {
    std::string name;
    std::vector<std::string> areas, add, drop;
    bool json = false, yes = false;
};

Status list_links(toss::Hub& hub, const LinkOptions& options) {
    std::vector<admin::LinkStatus> links = admin::hub_status(hub).links;
    std::erase_if(links, [](const auto& each) { return each.link == nullptr || each.link->is_built_in(); });
    Json list = Json::array();
    for (const admin::LinkStatus& each : links) list.push_back(link_as_json(each));
    if (options.json)
        print_json(list);
    else
        print_links(links);
    return Status::done;
}

Status show_link(toss::Hub& hub, const LinkOptions& options) {
    const hub::Link& link = hub.roster.need_link(options.name);
    const auto links = admin::hub_status(hub).links;
    const auto& status = *std::ranges::find(links, link.key, &admin::LinkStatus::key);
    std::vector<std::string> areas, read_only;
    for (const hub::Area* area : toss::Subscriptions(hub, link).subscribed()) {
        areas.push_back(area->tag.str());
        if (hub.roster.is_read_only(link, *area)) read_only.push_back(area->tag.str());
    }
    Json json = link_as_json(status);
    json.update({{"user", link.is_reader() ? Json(link.user) : Json()},
                 {"areas", areas},
                 {"read_only", read_only},
                 {"declared", link.location.str()},
                 {"packets", Json::array()}});
    Table packets({"Time", "Way", "Packet", "Messages", "Bytes"});
    for (const hub::PacketKey key : hub::recent_packets(hub.store.database, link.key, 10)) {
        const auto packet = hub.store.packets.find(key);
        if (!packet) continue;
        json["packets"].push_back(packet_as_json(packet));
        packets.add({core::format_local(packet->time), packet->outgoing ? "out" : "in", packet->name,
                     std::to_string(packet->messages), std::to_string(packet->bytes)});
    }
    if (options.json) {
        print_json(json);
        return Status::done;
    }
    print_field("Link", fmt::format("{} ({})", link.name, hub::to_string(link.type)));
    print_field("Declared", link.location.str());
    print_field("Address", link.type == hub::LinkType::fido ? link.address.str_with_domain() : "");
    print_field("User", link.user);
    print_field("Spool", link.has_spool() ? hub.config.paths.spool_of(link).string() : "");
    print_field("State", status.pause == hub::Pause::by_link ? "paused at its own request" : to_string(status.state()));
    print_field("Trouble", status.trouble.value_or(""));
    print_field("Queued", counted(status.queued, "message") + (status.has_packet_waiting ? "; a packet is waiting" : ""));
    for (const admin::Deferred& each : status.deferred)
        print_field("Deferred", fmt::format("{} in {}: {}", counted(each.messages, "message"), each.area, each.reason));
    if (status.held.files > 0) print_field("Held", counted(status.held.files, "file") + ": " + status.held.reason);
    print_field("Heard", time_or_never(status.heard));
    print_field("Collected", time_or_never(status.collected));
    print_field("Areas", areas.empty() ? "none" : fmt::format("{}", fmt::join(areas, " ")));
    print_field("Read-only", fmt::format("{}", fmt::join(read_only, " ")));
    if (!json["packets"].empty()) {
        print_line("");
        packets.print();
    }
    return Status::done;
}

// Runs `change` in a transaction under the lock. What it returns is logged and printed.
Status change_link(toss::Hub& hub, const LinkOptions& options,
                   const std::function<std::vector<std::string>(const hub::Link&, toss::Subscriptions)>& change) {
    const hub::Link& link = hub.roster.need_link(options.name);
    const toss::Lock lock(hub);
    hub::Store::Transaction transaction(hub.store);
    const std::vector<std::string> lines = change(link, toss::Subscriptions(hub, link));
    transaction.commit();
    for (const std::string& line : lines) {
        hub.log.write("sysop: " + line);
        print_line(line);
    }
    return Status::done;
}

Status pause_link(toss::Hub& hub, const LinkOptions& options) {
    return change_link(hub, options, [](const hub::Link& link, toss::Subscriptions subscriptions) {
        subscriptions.pause(toss::Requester::sysop);
        return std::vector{fmt::format("{} is paused: its mail is queued, and not packed.", link.name)};
    });
}

Status resume_link(toss::Hub& hub, const LinkOptions& options) {
    return change_link(hub, options, [](const hub::Link& link, toss::Subscriptions subscriptions) {
        const bool was_paused = subscriptions.resume(toss::Requester::sysop) == toss::Change::done;
        return std::vector{fmt::format("{} {}.", link.name, was_paused ? "is resumed" : "was not paused")};
    });
}

Status subscribe_link(toss::Hub& hub, const LinkOptions& options) {
    return change_link(hub, options, [&](const hub::Link& link, toss::Subscriptions subscriptions) {
        std::vector<std::string> lines;
        const toss::qwk_links::Conferences conferences(hub.roster, link);
        for (const hub::Area* area : chosen_areas(hub.roster, options.areas, subscriptions.available())) {
            if (!conferences.number(*area)) throw core::UsageError(conferences.lacks_number(*area));
            const toss::Change change = subscriptions.subscribe(*area, toss::Requester::sysop);
            if (change == toss::Change::refused)
                throw core::UsageError(
                    fmt::format("{} is only passed through, so no link can subscribe to it", area->tag));
            lines.push_back(fmt::format("{} {} {}.", link.name,
                                        change == toss::Change::done ? "now gets" : "already gets", area->tag));
        }
        return lines;
    });
}

Status unsubscribe_link(toss::Hub& hub, const LinkOptions& options) {
    return change_link(hub, options, [&](const hub::Link& link, toss::Subscriptions subscriptions) {
        std::vector<std::string> lines;
        for (const hub::Area* area : chosen_areas(hub.roster, options.areas, subscriptions.subscribed())) {
            const std::uint64_t before = hub.store.queue.of(link.key).size();
            const bool had_it = subscriptions.unsubscribe(*area, toss::Requester::sysop) == toss::Change::done;
            const std::uint64_t dropped = before - hub.store.queue.of(link.key).size();
            lines.push_back(
                fmt::format("{} {} {}{}.", link.name, had_it ? "no longer gets" : "did not get", area->tag,
                            dropped > 0 ? fmt::format("; {} left its queue", counted(dropped, "message")) : ""));
            if (area->restricted && hub.roster.may_join(link, *area))
                lines.push_back(fmt::format("{} may still post in {} and join it again; take the tag out at {}.",
                                            link.name, area->tag, link.location.str()));
        }
        return lines;
    });
}

Status request_from_link(toss::Hub& hub, const LinkOptions& options) {
    const std::vector<std::string> add = comma_separated(options.add), drop = comma_separated(options.drop);
    if (add.empty() && drop.empty()) throw core::UsageError("give --add AREA or --drop AREA");
    return change_link(hub, options, [&](const hub::Link& link, toss::Subscriptions /*subscriptions*/) {
        return admin::request_areas(hub, link, add, drop);
    });
}

Status remove_link(toss::Hub& hub, const LinkOptions& options) {
    admin::LinkRemoval removal(hub, options.name);
    const toss::Lock lock =
        lock_for_removal(hub, options.yes, "for " + removal.name(), [&] { return removal.undelivered(); });
    removal.carry_out();
    print_line(fmt::format("Removed {}.", removal.name()));
    const core::Path spool = hub.config.paths.spool / removal.name();
    if (!core::list_files(spool / "in").empty() || !core::list_files(spool / "out").empty())
        print_line(fmt::format("Packets remain in {}; delete that folder when you no longer need them.", spool.string()));
    return Status::done;
}

}  // namespace

void add_link(Command& program) {
    const auto options = std::make_shared<LinkOptions>();
    Command link = program.add("link", "Add, show, change and remove links",
                               "qwkhub link add ALPHA --dialect synchronet\nqwkhub link subscribe ALPHA GENERAL\n"
                               "qwkhub link show ALPHA");
    const auto for_one = [&](const std::string& name, const std::string& summary, const std::string& examples) {
        return link.add(name, summary, examples).need("NAME", options->name, "The link");
    };
    add_link_add(link);
    link.add("list", "List the links", "qwkhub link list --json")
        .flag("--json", options->json, "Print JSON")
        .does(on_hub(options, list_links));
    for_one("show", "Show a link's state, areas and last packets", "qwkhub link show ALPHA")
        .flag("--json", options->json, "Print JSON")
        .does(on_hub(options, show_link));
    for_one("pause", "Queue a link's mail without packing it", "qwkhub link pause ALPHA")
        .does(on_hub(options, pause_link));
    for_one("resume", "End a pause", "qwkhub link resume ALPHA").does(on_hub(options, resume_link));
    for_one("remove", "Remove a link; its queued netmail is rerouted or bounced", "qwkhub link remove ALPHA")
        .flag("--yes,-y", options->yes, "Do not ask, even if mail is queued")
        .does(on_hub(options, remove_link));
    for_one("subscribe", "Give a link areas, from their next message on",
            "qwkhub link subscribe ALPHA GENERAL \"FSX_*\"")
        .need("AREA", options->areas, "Tags, or patterns with * and ?")
        .does(on_hub(options, subscribe_link));
    for_one("unsubscribe", "Take areas from a link, with what is queued in them",
            "qwkhub link unsubscribe ALPHA GENERAL")
        .need("AREA", options->areas, "Tags, or patterns with * and ?")
        .does(on_hub(options, unsubscribe_link));
    add_link_password(link);
    for_one("request", "Ask an uplink to start or stop sending areas",
            "qwkhub link request uplink --add FSX_GEN,FSX_BBS --drop FSX_ADS")
        .take("--add", options->add, "Tags, with commas; or a QWK hub's numbers, or a SOUP host's newsgroups")
        .take("--drop", options->drop, "Likewise")
        .does(on_hub(options, request_from_link));
}

}  // namespace tools
