#include <algorithm>

#include "admin/area_import.hpp"
#include "admin/area_selection.hpp"
#include "admin/removal.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/prompts.hpp"
#include "tools/qwkhub/running.hpp"
#include "tools/qwkhub/views.hpp"

namespace tools {
namespace {

struct AreaOptions {
    std::string tag, title, newsgroup, file, format, charset, prefix, dialect;
    std::optional<std::uint64_t> conference, keep_days, keep_messages;
    std::vector<std::string> links;
    bool restricted = false, no_gate = false, json = false, yes = false, dry_run = false;
};

std::uint64_t at_most(std::string_view option, std::uint64_t value, std::uint64_t most) {
    if (value > most) throw core::UsageError(fmt::format("{}: the most is {}", option, most));
    return value;
}

void add_new_area(toss::Writer& writer, const AreaOptions& options) {
    const auto tag = core::AreaTag::parse(options.tag);
    if (!tag) throw core::UsageError(core::AreaTag::error_for(options.tag));
    hub::Area area = hub::Area::with_tag(*tag);
    if (!options.title.empty()) area.title = core::one_line(options.title);
    if (!options.newsgroup.empty()) area.newsgroup = options.newsgroup;
    if (options.conference)
        area.conference = core::Conference(at_most("--conference", *options.conference, UINT16_MAX));
    if (options.keep_days) area.keep_days = core::Days(at_most("--keep-days", *options.keep_days, 36'500));
    if (options.keep_messages)
        area.keep_messages = static_cast<std::uint32_t>(at_most("--keep-messages", *options.keep_messages, UINT32_MAX));
    area.restricted = options.restricted;
    area.gate = !options.no_gate;

    const hub::Area& added = admin::add_area(writer, area);
    print_line(fmt::format("Added {} as conference {} in {}.", *tag, core::number(added.number()),
                           added.location.file.string()));
}

void list_areas(toss::Hub& hub, const AreaOptions& options) {
    Json list = Json::array();
    Table table({"Area", "Conference", "Messages", "Links", "Newest", "Title"});
    for (const admin::AreaStatus& each : admin::area_statuses(hub)) {
        const hub::Area& area = *each.area;
        list.push_back(area_as_json(each));
        table.add({area.tag.str(), std::to_string(core::number(area.number())), std::to_string(each.messages),
                   std::to_string(each.subscribers.size()), each.newest ? time_or_never(each.newest) : "-",
                   area.title + (area.restricted ? " (restricted)" : "")});
    }
    print_list(options.json, list, table, "There are no areas yet; see \"qwkhub area --help\".");
}

void show_area(toss::Hub& hub, const AreaOptions& options) {
    const auto statuses = admin::area_statuses(hub);
    const hub::Area& area = hub.roster.need_area(options.tag);
    const auto& status = *std::ranges::find(statuses, &area, &admin::AreaStatus::area);
    const auto days = hub.config.keep.days_for(&area).count();
    const std::uint32_t most = hub.config.keep.messages_for(&area);
    if (options.json) {
        Json json = area_as_json(status);
        json.update({{"keep_days", days}, {"keep_messages", most}});
        print_json(json);
        return;
    }
    std::vector<std::string> links;
    for (const hub::Link* link : status.subscribers)
        links.push_back(link->name.str() + (hub.roster.is_read_only(*link, area) ? " (read-only)" : ""));
    print_field("Area", area.tag.str() + (area.restricted ? " (restricted)" : "") + (area.gate ? "" : " (not gated)"));
    print_field("Title", area.title);
    print_field("Declared", area.location.file.empty() ? "nowhere; it was created on arrival" : area.location.str());
    print_field("Conference", std::to_string(core::number(area.number())));
    print_field("Newsgroup", area.newsgroup);
    print_field("GroupMail", area.groupmail ? area.groupmail->id.str() : "");
    print_field("Messages", status.messages == 0
                                ? "none"
                                : fmt::format("{}, numbers {} to {}; the newest came {}", status.messages,
                                              hub::raw(status.numbers.low), hub::raw(status.numbers.high),
                                              time_or_never(status.newest)));
    print_field("Kept", (days == 0 ? "for ever" : core::counted(static_cast<std::uint64_t>(days), "day")) +
                            (most == 0 ? "" : ", at most " + core::counted(most, "message")));
    print_field("Links", links.empty() ? "none" : fmt::format("{}", fmt::join(links, ", ")));
}

void remove_area(const Invocation& invocation, const AreaOptions& options) {
    const hub::Config config = load_config(invocation);
    toss::Writer writer(config);
    const toss::Lock lock = confirm_removal(config, writer, options.yes, "in",
                                            [&](toss::Hub& hub) { return admin::plan_area_removal(hub, options.tag); });
    const core::AreaTag tag(admin::remove_area(writer, options.tag));
    print_line(fmt::format("Removed {}. Its stored mail stays until it expires.", tag));
    for (const hub::Link& link : config.links) {
        if (link.areas.tags.contains(tag) || link.read_only.tags.contains(tag))
            print_line(fmt::format("{} still lists it at {}.", link.name, link.location.str()));
    }
}

admin::ImportRequest import_request(const AreaOptions& options) {
    admin::ImportRequest request{.file = options.file,
                                 .charset = chosen_charset(options.charset),
                                 .links = admin::comma_separated(options.links),
                                 .prefix = options.prefix,
                                 .dialect = options.dialect,
                                 .restricted = options.restricted};
    if (!core::iequals_any(options.format, {"", "na", "areas.bbs"}))
        throw core::UsageError(fmt::format("--format: \"{}\" is neither na nor areas.bbs", options.format));
    if (!options.format.empty())
        request.format = core::iequals(options.format, "na") ? hub::ListFormat::na : hub::ListFormat::areas_bbs;
    return request;
}

void print_import(const admin::ImportPlan& plan, const AreaOptions& options) {
    Json json{{"format", plan.format},
              {"dry_run", options.dry_run},
              {"areas", Json::array()},
              {"new_links", plan.new_links},
              {"notes", plan.notes}};
    Table table({"Area", "Is", "Title", "Links to it"});
    for (const admin::ImportedArea& each : plan.areas) {
        json["areas"].push_back({{"tag", each.area.tag.str()},
                                 {"title", each.area.title},
                                 {"new", each.is_new},
                                 {"new_links", each.joining}});
        if (each.is_new || !each.joining.empty()) {
            table.add({each.area.tag.str(), each.is_new ? "new" : "here already", each.area.title,
                       fmt::format("{}", fmt::join(each.joining, " "))});
        }
    }
    if (options.json) return print_json(json);
    if (plan.adds_nothing()) {
        print_line(
            fmt::format("Nothing to add: the hub has the {} of this file.", core::counted(plan.areas.size(), "area")));
    } else {
        table.print();
        print_line(fmt::format("{} {}.", options.dry_run ? "Would add" : "Added", plan.summary()));
    }
    for (const std::string& note : plan.notes) print_error("note: " + note);
}

void import_areas(toss::Writer& writer, const AreaOptions& options) {
    return print_import(admin::import_areas(writer, import_request(options)), options);
}

}  // namespace

void add_area(Command& program) {
    const auto options = std::make_shared<AreaOptions>();
    Command area =
        program.add("area", "Add, import, show and remove areas",
                    "qwkhub area add RETRO --title \"Old computers\"\nqwkhub area import fsxnet.na\nqwkhub area list");
    area.add("add", "Add an area", "qwkhub area add RETRO --title \"Old computers\" --conference 2005")
        .need("TAG", options->tag, "Its tag")
        .take("--title", options->title, "Its title")
        .take("--conference", options->conference, "Its QWK number; the lowest free one if not given")
        .take("--newsgroup", options->newsgroup, "Its SOUP name; the tag in lower case if not given")
        .take("--keep-days", options->keep_days, "How long its mail is kept; 0 is for ever")
        .take("--keep-messages", options->keep_messages, "How many messages are kept; 0 is all")
        .flag("--restricted", options->restricted, "Only for links that are given it by its tag")
        .flag("--no-gate", options->no_gate, "Keep its mail within the kind of network that it came from")
        .does(under_lock(options, add_new_area));
    area.add("list", "List the areas", "qwkhub area list --json")
        .flag("--json", options->json, "Print JSON")
        .does(on_hub(options, list_areas));
    area.add("show", "Show an area's settings, mail and links", "qwkhub area show GENERAL")
        .need("TAG", options->tag, "The area")
        .flag("--json", options->json, "Print JSON")
        .does(on_hub(options, show_area));
    area.add("remove", "Remove an area, and what is queued in it", "qwkhub area remove RETRO")
        .need("TAG", options->tag, "The area")
        .flag("--yes,-y", options->yes, "Do not ask, even if mail is queued")
        .does([options](const Invocation& invocation) { return remove_area(invocation, *options); });
    area.add("import", "Add the areas of a .NA list, an AREAS.BBS, or an uplink's QWK packet",
             "qwkhub area import fsxnet.na --link uplink\nqwkhub area import AREAS.BBS --dry-run\n"
             "qwkhub area import VERT.QWK --prefix DOVE_")
        .need("FILE", options->file, "The list, the packet or its CONTROL.DAT")
        .flag("--dry-run", options->dry_run, "Show what would be added, and change nothing")
        .take("--link", options->links, "Subscribe these links to every area of the list")
        .flag("--restricted", options->restricted, "Make the new areas restricted")
        .take("--format", options->format, "na or areas.bbs, if the list is taken for something else")
        .take("--charset", options->charset, "Of a file that is not Unicode; CP437 if not given")
        .take("--prefix", options->prefix, "Put this before each tag that is made from a conference's name")
        .take("--dialect", options->dialect, "Of a QWK uplink that is not yet a link")
        .flag("--json", options->json, "Print JSON")
        .does([options](const Invocation& invocation) {
            if (!options->dry_run) return under_lock(options, import_areas)(invocation);
            toss::Hub hub(load_config(invocation));
            return print_import(admin::plan_import(hub, import_request(*options)), *options);
        });
}

}  // namespace tools
