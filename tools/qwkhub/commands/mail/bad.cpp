#include "admin/held.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"
#include "tools/qwkhub/views.hpp"
#include "toss/toss.hpp"

namespace tools {
namespace {

struct BadOptions {
    std::vector<std::string> numbers;
    bool all = false;
    bool json = false;
};

std::vector<hub::HeldKey> chosen_held(toss::Hub& hub, const BadOptions& options) {
    if (options.all == !options.numbers.empty())
        throw core::UsageError("give the numbers from \"qwkhub bad list\", or --all");
    if (options.all) return hub.store.held.keys();
    std::set<hub::HeldKey> keys;
    for (const std::string& text : options.numbers) {
        const auto number = core::parse_number<std::int64_t>(text);
        if (!number) throw core::UsageError(fmt::format("\"{}\" is not a number from \"qwkhub bad list\"", text));
        keys.insert(admin::need_held(hub, hub::HeldKey{*number}).key);
    }
    return {keys.begin(), keys.end()};
}

Json held_as_json(const toss::Hub& hub, const hub::HeldFile& held) {
    Json json{{"id", hub::raw(held.key)},
              {"name", held.name},
              {"file", (hub.config.paths.bad / held.file).string()},
              {"sender", held.sender},
              {"time", json_time(held.time)},
              {"bytes", held.bytes},
              {"messages", held.messages},
              {"reason", held.items.at(0).reason},
              {"items", Json::array()}};
    for (const hub::HeldItem& item : held.items) {
        const auto of_message = [&](const std::string& text) { return item.is_message() ? Json(text) : Json(); };
        json["items"].push_back({{"reason", item.reason},
                                 {"area", of_message(item.area)},
                                 {"from", of_message(item.author)},
                                 {"subject", of_message(item.subject)},
                                 {"id", of_message(item.id)}});
    }
    return json;
}

void list_bad(toss::Hub& hub, const BadOptions& options) {
    Json list = Json::array();
    Table table({"No.", "Held", "From", "File", "Messages", "Reason"});
    for (const hub::HeldKey key : hub.store.held.keys()) {
        const auto held = hub.store.held.find(key);
        if (!held) continue;
        list.push_back(held_as_json(hub, *held));
        table.add({std::to_string(hub::raw(key)), core::format_local(held->time), held->sender, held->name,
                   std::to_string(held->messages), held->items.at(0).reason});
    }
    print_list(options.json, list, table, "Nothing is held.");
}

void show_bad(toss::Hub& hub, const BadOptions& options) {
    if (options.numbers.size() > 1) throw core::UsageError("give one number");
    const hub::HeldFile held = admin::need_held(hub, chosen_held(hub, options).at(0));
    if (options.json) return print_json(held_as_json(hub, held));
    const std::string file = (hub.config.paths.bad / held.file).string();
    print_line(core::printable(
        fmt::format("{} from {}, held since {} as {}", held.name, held.sender, core::format_local(held.time), file)));
    Table table({"Area", "From", "Subject", "Reason"});
    for (const hub::HeldItem& item : held.items) {
        if (item.is_message())
            table.add({item.area, item.author, item.subject, item.reason});
        else
            print_line("  " + item.reason);
    }
    if (held.messages > 0) table.print();
    print_line(fmt::format("Read it with \"qwkhub inspect {}\". Once the cause is fixed, run \"qwkhub bad retry {}\".",
                           file, hub::raw(held.key)));
}

Status retry_bad(const Invocation& invocation, const BadOptions& options) {
    return run_with_report(invocation, [&](toss::Hub& hub, toss::Report& report) {
        for (const hub::HeldKey key : chosen_held(hub, options)) admin::retry_held(hub, report, key);
        toss::export_queued(hub, report);
    });
}

void drop_bad(toss::Writer& writer, const BadOptions& options) {
    toss::Hub& hub = writer.hub();
    const std::vector<hub::HeldKey> keys = chosen_held(hub, options);
    for (const hub::HeldKey key : keys) admin::drop_held(hub, key);
    print_line(fmt::format("Dropped {}.", core::counted(keys.size(), "file")));
}

}  // namespace

void add_bad(Command& program) {
    const auto options = std::make_shared<BadOptions>();
    Command bad = program.add("bad", "See what was held and why, try it again, or drop it",
                              "qwkhub bad list\nqwkhub bad show 3\nqwkhub bad retry --all");
    bad.add("list", "List the held files", "qwkhub bad list --json")
        .flag("--json", options->json, "Print JSON")
        .does(on_hub(options, list_bad));
    bad.add("show", "Show why a file or its messages were held", "qwkhub bad show 3")
        .need("NUMBER", options->numbers, "From the list")
        .flag("--json", options->json, "Print JSON")
        .does(on_hub(options, show_bad));
    bad.add("retry", "Toss held files again", "qwkhub bad retry 3\nqwkhub bad retry --all")
        .take("NUMBER", options->numbers, "From the list")
        .flag("--all", options->all, "Every held file")
        .does([options](const Invocation& invocation) { return retry_bad(invocation, *options); });
    bad.add("drop", "Delete held files for good", "qwkhub bad drop 3")
        .take("NUMBER", options->numbers, "From the list")
        .flag("--all", options->all, "Every held file")
        .does(under_lock(options, drop_bad));
}

}  // namespace tools
