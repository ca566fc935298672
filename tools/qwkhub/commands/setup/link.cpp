#include <algorithm>

#include "admin/area_selection.hpp"
#include "admin/links.hpp"
#include "admin/removal.hpp"
#include "core/os/folder.hpp"
#include "tools/qwkhub/link_setup.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/prompts.hpp"
#include "tools/qwkhub/running.hpp"
#include "tools/qwkhub/views.hpp"
#include "toss/rules/subscriptions.hpp"

namespace tools {
namespace {

struct LinkOptions {
    std::string name;
    std::vector<std::string> areas, add, drop, rescan;
    std::optional<std::uint64_t> last;
    bool json = false, yes = false, list = false;
};

void list_links(toss::Hub& hub, const LinkOptions& options) {
    std::vector<admin::LinkStatus> links = admin::hub_status(hub).links;
    std::erase_if(links, [](const auto& each) { return each.link == nullptr || each.link->is_built_in(); });
    Json list = Json::array();
    for (const admin::LinkStatus& each : links) list.push_back(link_as_json(each));
    if (options.json)
        print_json(list);
    else
        print_links(links);
}

void show_link(toss::Hub& hub, const LinkOptions& options) {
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
    for (const hub::PacketKey key : hub.store.packets.recent(link.key, 10)) {
        const auto packet = hub.store.packets.find(key);
        if (!packet) continue;
        json["packets"].push_back(packet_as_json(packet));
        packets.add({core::format_local(packet->time), packet->outgoing ? "out" : "in", packet->name,
                     std::to_string(packet->messages), std::to_string(packet->bytes)});
    }
    if (options.json) return print_json(json);
    print_field("Link", fmt::format("{} ({})", link.name, link.kind->name));
    print_field("Declared", link.location.str());
    print_field("Address", link.has_fido_address() ? link.fido_address().str_with_domain() : "");
    print_field("User", link.user);
    print_field("Spool", link.has_spool() ? hub.config.paths.spool_of(link).string() : "");
    print_field("State", status.pause == hub::Pause::by_link ? "paused at its own request" : to_string(status.state()));
    print_field("Trouble", status.trouble.value_or(""));
    print_field("Queued",
                core::counted(status.queued, "message") + (status.has_packet_waiting ? "; a packet is waiting" : ""));
    for (const admin::Deferred& each : status.deferred)
        print_field("Deferred",
                    fmt::format("{} in {}: {}", core::counted(each.messages, "message"), each.area, each.reason));
    if (status.held.files > 0)
        print_field("Held", core::counted(status.held.files, "file") + ": " + status.held.reason);
    print_field("Heard", time_or_never(status.heard));
    print_field("Collected", time_or_never(status.collected));
    print_field("Areas", areas.empty() ? "none" : fmt::format("{}", fmt::join(areas, " ")));
    print_field("Read-only", fmt::format("{}", fmt::join(read_only, " ")));
    if (!json["packets"].empty()) {
        print_line("");
        packets.print();
    }
}

void remove_link(const Invocation& invocation, const LinkOptions& options) {
    const hub::Config config = load_config(invocation);
    toss::Writer writer(config);
    const toss::Lock lock = confirm_removal(config, writer, options.yes, "for", [&](toss::Hub& hub) {
        return admin::plan_link_removal(hub, options.name);
    });
    const std::string name = admin::remove_link(writer, options.name);
    print_line(fmt::format("Removed {}.", name));
    const core::Path spool = config.paths.spool / name;
    if (!core::list_files(spool / "in").empty() || !core::list_files(spool / "out").empty())
        print_line(
            fmt::format("Packets remain in {}; delete that folder when you no longer need them.", spool.string()));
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
    const auto changing = [options](admin::Lines (*change)(toss::Hub&, const LinkOptions&)) {
        return [options, change](const Invocation& invocation) {
            toss::Writer writer(load_config(invocation));
            const toss::Lock lock = writer.lock();
            for (const std::string& line : change(writer.hub(), *options)) print_line(line);
        };
    };
    add_link_add(link);
    link.add("list", "List the links", "qwkhub link list --json")
        .flag("--json", options->json, "Print JSON")
        .does(on_hub(options, list_links));
    for_one("show", "Show a link's state, areas and last packets", "qwkhub link show ALPHA")
        .flag("--json", options->json, "Print JSON")
        .does(on_hub(options, show_link));
    for_one("pause", "Queue a link's mail without packing it", "qwkhub link pause ALPHA")
        .does(changing([](auto& hub, const auto& given) { return admin::pause_link(hub, given.name); }));
    for_one("resume", "End a pause", "qwkhub link resume ALPHA").does(changing([](auto& hub, const auto& given) {
        return admin::resume_link(hub, given.name);
    }));
    for_one("remove", "Remove a link; its queued netmail is rerouted or bounced", "qwkhub link remove ALPHA")
        .flag("--yes,-y", options->yes, "Do not ask, even if mail is queued")
        .does([options](const Invocation& invocation) { return remove_link(invocation, *options); });
    for_one("subscribe", "Give a link areas, from their next message on",
            "qwkhub link subscribe ALPHA GENERAL \"FSX_*\"")
        .need("AREA", options->areas, "Tags, or patterns with * and ?")
        .does(
            changing([](auto& hub, const auto& given) { return admin::subscribe_link(hub, given.name, given.areas); }));
    for_one("unsubscribe", "Take areas from a link, with what is queued in them",
            "qwkhub link unsubscribe ALPHA GENERAL")
        .need("AREA", options->areas, "Tags, or patterns with * and ?")
        .does(changing(
            [](auto& hub, const auto& given) { return admin::unsubscribe_link(hub, given.name, given.areas); }));
    add_link_password(link);
    for_one("request", "Ask an uplink to start, stop, resend or list areas",
            "qwkhub link request uplink --add FSX_GEN,FSX_BBS --drop FSX_ADS")
        .take("--add", options->add, "Tags, with commas; or a QWK hub's numbers, or a SOUP host's newsgroups")
        .take("--drop", options->drop, "Likewise; our posts in them no longer go there")
        .take("--rescan", options->rescan, "Likewise; the uplink sends their last messages again")
        .take("--last", options->last, "How many of each, with --rescan; 100 by default")
        .flag("--list", options->list, "Ask for the list of its areas")
        .does(changing([](auto& hub, const auto& given) {
            if (given.last && given.rescan.empty()) throw core::UsageError("--last goes with --rescan AREA");
            toss::AreaRequest request{admin::comma_separated(given.add), admin::comma_separated(given.drop),
                                      admin::comma_separated(given.rescan)};
            request.last =
                static_cast<std::uint32_t>(std::min<std::uint64_t>(given.last.value_or(request.last), 1'000'000));
            request.list = given.list;
            return admin::request_areas(hub, given.name, request);
        }));
}

}  // namespace tools
