#include <algorithm>

#include "hub/store/mail/duplicates.hpp"
#include "tools/qwkhub/views.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"
#include "admin/trace.hpp"
#include "toss/import/intake.hpp"

namespace tools {
namespace {

struct DuplicateOptions {
    std::vector<std::string> numbers;
    std::optional<std::uint64_t> limit;
    bool json = false;
};

Status list_kept_duplicates(const Invocation& invocation, const DuplicateOptions& options) {
    toss::Hub hub(load_config(invocation));
    const std::uint64_t limit =
        options.limit == 0 ? UINT32_MAX : std::min<std::uint64_t>(options.limit.value_or(50), UINT32_MAX);
    std::vector<hub::Duplicate> copies = hub::list_duplicates(hub.store.database, limit + 1);
    const bool has_more = copies.size() > limit;
    if (has_more) copies.pop_back();
    Json list = Json::array();
    Table table({"No.", "Arrived", "By", "Copy of", "From", "Subject"});
    for (const hub::Duplicate& copy : copies) {
        const hub::MessageInfo& info = copy.info;
        const auto original = hub.store.messages.info(info.key);
        const auto name = original ? std::optional(admin::short_name(hub, *original)) : std::nullopt;
        const std::string area = hub.roster.name_of(info.area), source = hub.roster.name_of(info.source);
        list.push_back({{"number", hub::raw(copy.key)},
                        {"area", info.area == hub::AreaKey::netmail ? Json() : Json(area)},
                        {"original", or_null(name)},
                        {"source", source},
                        {"arrived", json_time(info.arrived)}});
        add_heading(list.back(), copy.heading);
        table.add({std::to_string(hub::raw(copy.key)), time_or_never(info.arrived), source,
                   name.value_or(area + " (expired)"), copy.heading.from, copy.heading.subject});
    }
    if (options.json)
        print_json(list);
    else if (list.empty())
        print_line("No duplicates are kept.");
    else
        table.print();
    if (has_more && !options.json) print_line("There are older ones: --limit 0 lists all.");
    return Status::done;
}

Status release_duplicates(const Invocation& invocation, const DuplicateOptions& options) {
    toss::Hub hub(load_config(invocation));
    const toss::Lock lock(hub);
    toss::Report report;
    hub::Store::Transaction transaction(hub.store);
    std::vector<std::string> lines;
    for (const std::string& text : options.numbers) {
        const auto number = core::parse_number<std::int64_t>(text);
        auto copy = number ? hub::take_duplicate(hub.store.database, hub::DuplicateKey{*number}) : std::nullopt;
        if (!copy) throw core::UsageError(fmt::format("\"{}\" is not a number from \"qwkhub duplicates list\"", text));
        if (copy->area != hub::AreaKey::netmail)
            static_cast<void>(hub.roster.need_area(hub.roster.name_of(copy->area)));
        toss::Intake intake(hub, report, copy->packet);
        const toss::Verdict verdict = intake.release(std::move(*copy));
        if (verdict == toss::Verdict::held)
            throw core::UsageError(
                fmt::format("duplicate {} cannot be released: {}", text, intake.tally().held_items.at(0).reason));
        const std::string name = admin::short_name(hub, hub.store.messages.info(intake.tally().last).value());
        lines.push_back(
            fmt::format("duplicate {} as {}{}", text, name,
                        verdict == toss::Verdict::bounced ? ", which has no way and goes back to its author" : ""));
    }
    transaction.commit();
    for (const std::string& line : lines) {
        hub.log.write("released: " + line);
        print_line(fmt::format("Released {}. It leaves with the next toss.", line));
    }
    return Status::done;
}

}  // namespace

void add_duplicates(Command& program) {
    const auto options = std::make_shared<DuplicateOptions>();
    Command duplicates = program.add("duplicates", "See what was refused as a duplicate, or let it through",
                                     "qwkhub duplicates list\nqwkhub duplicates release 7");
    duplicates.add("list", "List the duplicates that are kept, newest first", "qwkhub duplicates list --json")
        .take("--limit", options->limit, "How many; 50 if not given, 0 for all")
        .flag("--json", options->json, "Print JSON")
        .does([options](const Invocation& invocation) { return list_kept_duplicates(invocation, *options); });
    duplicates.add("release", "Take duplicates as new messages after all", "qwkhub duplicates release 7")
        .need("NUMBER", options->numbers, "From the list")
        .does([options](const Invocation& invocation) { return release_duplicates(invocation, *options); });
}

}  // namespace tools
