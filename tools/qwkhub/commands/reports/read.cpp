#include <algorithm>

#include "admin/trace.hpp"
#include "core/mail/body.hpp"
#include "core/text/colour_codes.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"
#include "tools/qwkhub/views.hpp"

namespace tools {
namespace {

struct ReadingOptions {
    std::string what, before;
    hub::Search search;
    std::optional<std::uint64_t> limit;
    bool json = false, full = false;
};

std::string without_ansi(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        const std::size_t size = text[0] == core::escape ? core::ansi_size(text) : 0;
        if (size == 0) plain += text[0];
        text.remove_prefix(std::max<std::size_t>(size, 1));
    }
    return plain;
}

Json listed_as_json(const toss::Hub& hub, const hub::ListedMessage& listed) {
    const hub::MessageInfo& info = listed.info;
    Json json{{"name", admin::short_name(hub, info)},
              {"area", info.area == hub::AreaKey::netmail ? Json() : Json(hub.roster.name_of(info.area))},
              {"number", hub::raw(info.number)},
              {"source", hub.roster.name_of(info.source)},
              {"arrived", json_time(info.arrived)}};
    add_heading(json, listed.heading);
    return json;
}

void show_messages(toss::Hub& hub, const std::vector<hub::MessageKey>& keys, bool as_json) {
    Json list = Json::array();
    for (const hub::MessageKey key : keys) {
        const auto stored = hub.store.messages.find(key);
        if (!stored) continue;
        const hub::ListedMessage listed{static_cast<const hub::MessageInfo&>(*stored),
                                        hub::Heading::of(stored->message)};
        const std::string text = core::plain_text(stored->message);
        std::vector<std::string> attachments;
        for (const core::Attachment& each : stored->message.attachments)
            attachments.push_back(stored->message.utf8(each.name));
        if (as_json) {
            list.push_back(listed_as_json(hub, listed));
            list.back().update({{"attachments", attachments}, {"body", text}});
            continue;
        }
        print_field("Message", admin::short_name(hub, listed.info));
        print_heading(listed.heading);
        print_field("Attached", fmt::format("{}", fmt::join(attachments, ", ")));
        print_line("\n" + without_ansi(text));
    }
    if (as_json) print_json(list);
}

void list_messages(toss::Hub& hub, const hub::Page& page, bool as_json) {
    Json list = Json::array();
    Table table({"Message", "Arrived", "From", "To", "Subject"});
    for (const hub::ListedMessage& each : page.messages) {
        list.push_back(listed_as_json(hub, each));
        table.add({admin::short_name(hub, each.info), time_or_never(each.info.arrived), each.heading.from,
                   each.heading.to, each.heading.subject});
    }
    print_list(as_json, list, table, "No messages.");
}

std::vector<hub::MessageKey> stored_messages_named(toss::Hub& hub, const std::string& name) {
    std::vector<hub::MessageKey> keys = admin::find_messages(hub, name);
    std::erase_if(keys, [&](hub::MessageKey key) { return !hub.store.messages.info(key); });
    return keys;
}

void read_mail(toss::Hub& hub, const ReadingOptions& options) {
    hub::Search search = options.search;
    search.limit = options.limit == 0 ? UINT64_MAX : options.limit.value_or(search.limit);
    const hub::Area* area = options.what == "netmail" ? nullptr : hub.roster.area(core::AreaTag(options.what));
    if (area != nullptr) {
        search.area = area->key;
    } else if (core::iequals(options.what, "netmail")) {
        search.area = hub::AreaKey::netmail;
    } else if (!options.what.empty()) {
        const std::vector<hub::MessageKey> keys = stored_messages_named(hub, options.what);
        if (keys.empty() && options.what.find_first_of(":@ ") == std::string::npos)
            static_cast<void>(hub.roster.need_area(options.what));
        if (keys.empty())
            throw core::UsageError(fmt::format("no stored message is {}; it may have expired", options.what));
        show_messages(hub, keys, options.json);
        return;
    }
    if (!options.before.empty()) {
        const std::vector<hub::MessageKey> keys = stored_messages_named(hub, options.before);
        if (keys.empty()) throw core::UsageError(fmt::format("--before: no stored message is {}", options.before));
        search.before = keys.front();
    }
    const hub::Page page = hub.store.search(search);
    if (options.full) {
        std::vector<hub::MessageKey> keys;
        for (const hub::ListedMessage& each : page.messages) keys.push_back(each.info.key);
        show_messages(hub, keys, options.json);
    } else {
        list_messages(hub, page, options.json);
    }
    if (page.next && !options.json)
        print_line(
            fmt::format("There are older ones: add --before {}", admin::short_name(hub, page.messages.back().info)));
}

}  // namespace

void add_read(Command& program) {
    const auto options = std::make_shared<ReadingOptions>();
    program
        .add("read", "List, search and show stored mail",
             "qwkhub read GENERAL\nqwkhub read GENERAL:12\nqwkhub read --author \"Ann Lee\" --text modem")
        .take("WHAT", options->what, "An area's tag or \"netmail\" to list; TAG:NUMBER or an ID to show")
        .take("--author,--from", options->search.author, "Only those whose author has this in the name or address")
        .take("--subject", options->search.subject, "Only those with this in the subject")
        .take("--text", options->search.text, "Only those with this in the text")
        .take("--search", options->search.anywhere, "Only those with this in a name, the subject or the text")
        .take("--limit", options->limit, "How many, newest first; 50 if not given, 0 for all")
        .take("--before", options->before, "Start after this message of an earlier listing")
        .flag("--full", options->full, "Show each message whole")
        .flag("--json", options->json, "Print JSON")
        .does(on_hub(options, read_mail));
}

}  // namespace tools
