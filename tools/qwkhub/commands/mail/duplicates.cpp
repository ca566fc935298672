#include <algorithm>

#include "admin/new_mail.hpp"
#include "admin/trace.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"
#include "tools/qwkhub/views.hpp"

namespace tools {
namespace {

struct DuplicateOptions {
    std::vector<std::string> numbers;
    std::optional<std::uint64_t> limit;
    bool json = false;
};

void list_kept_duplicates(toss::Hub& hub, const DuplicateOptions& options) {
    const std::uint64_t limit =
        options.limit == 0 ? UINT32_MAX : std::min<std::uint64_t>(options.limit.value_or(50), UINT32_MAX);
    std::vector<hub::Duplicate> copies = hub.store.duplicates.newest(limit + 1);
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
    print_list(options.json, list, table, "No duplicates are kept.");
    if (has_more && !options.json) print_line("There are older ones: --limit 0 lists all.");
}

void release_duplicates(toss::Writer& writer, const DuplicateOptions& options) {
    for (const std::string& line : admin::release_duplicates(writer.hub(), options.numbers))
        print_line(fmt::format("Released {}. It leaves with the next toss.", line));
}

}  // namespace

void add_duplicates(Command& program) {
    const auto options = std::make_shared<DuplicateOptions>();
    Command duplicates = program.add("duplicates", "See what was refused as a duplicate, or let it through",
                                     "qwkhub duplicates list\nqwkhub duplicates release 7");
    duplicates.add("list", "List the duplicates that are kept, newest first", "qwkhub duplicates list --json")
        .take("--limit", options->limit, "How many; 50 if not given, 0 for all")
        .flag("--json", options->json, "Print JSON")
        .does(on_hub(options, list_kept_duplicates));
    duplicates.add("release", "Take duplicates as new messages after all", "qwkhub duplicates release 7")
        .need("NUMBER", options->numbers, "From the list")
        .does(under_lock(options, release_duplicates));
}

}  // namespace tools
