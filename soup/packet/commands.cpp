#include "soup/packet/commands.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text/ascii.hpp"
#include "soup/article/dates.hpp"
#include "soup/packet/listings.hpp"

namespace soup {
namespace {

constexpr std::size_t longest_sendme = 500;

// An area's name may have spaces in it; fields after a TAB are for later versions.
std::string area_argument(std::string_view arguments) {
    return std::string(core::trim(core::take_until(arguments, '\t')));
}

std::optional<bool> parse_yes_no(std::string_view word) {
    if (core::iequals_any(word, {"y", "yes"})) return true;
    if (core::iequals_any(word, {"n", "no"})) return false;
    return std::nullopt;
}

std::optional<ListWish> parse_list_wish(std::string_view word) {
    if (word.empty()) return ListWish::once;
    if (core::iequals(word, "always")) return ListWish::always;
    if (core::iequals(word, "never")) return ListWish::never;
    return std::nullopt;
}

template <class Value>
bool set_if_valid(std::optional<Value>& setting, const std::optional<Value>& value) {
    if (value) setting = value;
    return value.has_value();
}

bool add_subscription(Commands& commands, std::string_view arguments, bool is_wanted) {
    std::string area = area_argument(arguments);
    if (area.empty()) return false;
    std::erase_if(commands.subscriptions, [&](const Subscription& old) { return core::iequals(old.area, area); });
    commands.subscriptions.push_back({std::move(area), is_wanted});
    return true;
}

bool add_sendme(Commands& commands, std::string_view arguments) {
    const bool has_tabs = arguments.find('\t') != std::string_view::npos;
    SendMe request;
    for (std::string_view field : has_tabs ? core::split(arguments, '\t') : core::words(arguments)) {
        field = core::trim(field);
        if (request.area.empty()) {
            request.area = field;
        } else if (!field.empty()) {
            request.selectors.emplace_back(field);
        }
    }
    if (request.selectors.empty()) return false;
    commands.send_me.push_back(std::move(request));
    return true;
}

bool add_get(Commands& commands, std::string_view arguments) {
    const std::string_view file = core::take_word(arguments);
    if (file.empty()) return false;
    const std::string_view put_name = arguments.empty() ? file.substr(file.rfind('/') + 1) : arguments;
    std::erase_if(commands.gets, [&](const Get& old) { return old.file == file; });
    commands.gets.push_back({std::string(file), std::string(put_name)});
    return true;
}

bool add_put(Commands& commands, std::string_view arguments) {
    const std::string_view member = core::take_word(arguments);
    if (arguments.empty()) return false;
    std::erase_if(commands.puts, [&](const Put& old) { return old.file == arguments; });
    commands.puts.push_back({std::string(member), std::string(arguments)});
    return true;
}

void take_information(Commands& commands, std::string_view verb, std::string_view arguments) {
    if (verb == "version") commands.version = arguments;
    if (verb == "date") commands.date = parse_date(arguments);
    if (verb == "hostname") commands.hostname = arguments;
    if (verb == "software") commands.software = arguments;
    if (verb == "supported") {
        commands.supported.clear();
        for (const std::string_view word : core::words(arguments)) commands.supported.push_back(core::lower(word));
    }
}

// Returns how the arguments should have looked, or nothing if they were right.
std::string_view take_command(Commands& commands, std::string_view verb, std::string_view arguments) {
    const auto unless = [](bool is_right, std::string_view usage) { return is_right ? std::string_view() : usage; };
    if (verb == "subscribe" || verb == "unsubscribe") {
        return unless(add_subscription(commands, arguments, verb == "subscribe"), "the name of an area");
    }
    if (verb == "mail" || verb == "deletemail") {
        auto& setting = verb == "mail" ? commands.mail : commands.delete_mail;
        return unless(set_if_valid(setting, parse_yes_no(arguments)), "y or n");
    }
    if (verb == "mailindex" || verb == "newsindex") {
        auto& setting = verb == "mailindex" ? commands.mail_index : commands.news_index;
        return unless(set_if_valid(setting, parse_index_type(arguments)), "one of n, c, C and i");
    }
    if (verb == "list")
        return unless(set_if_valid(commands.list, parse_list_wish(arguments)), "always, never or nothing");
    if (verb == "sendme") return unless(add_sendme(commands, arguments), "an area and selectors, with TABs between");
    if (verb == "get") return unless(add_get(commands, arguments), "the name of a file");
    if (verb == "put") return unless(add_put(commands, arguments), "a name in the packet and a name to save it under");
    if (verb == "catchup" && arguments.empty()) {
        commands.catch_up_all = true;
    } else if (verb == "catchup") {
        commands.catch_up.push_back(area_argument(arguments));
    }
    take_information(commands, verb, arguments);
    return {};
}

void append_sendme(std::string& out, const SendMe& request) {
    const std::string start = "sendme\t" + core::one_line(request.area);
    std::string line = start;
    for (const std::string& selector : request.selectors) {
        if (line != start && line.size() + 1 + selector.size() > longest_sendme) {
            out += line + '\n';
            line = start;
        }
        line += '\t' + core::one_line(selector);
    }
    if (line != start) out += line + '\n';
}

}  // namespace

Commands Commands::read(const core::Member& member, const core::Limits& limits, core::Problems& problems) {
    Commands commands;
    TextLines lines(member);
    std::uint64_t items = 0;
    while (const auto line = lines.next(problems)) {
        // Long lines count by their size, which bounds the selectors and the memory too.
        items += 1 + line->size() / longest_sendme;
        if (items > limits.members)
            core::throw_limit("the number of commands in " + member.name, "members", limits.members);
        std::string_view arguments = core::trim(*line);
        const std::string verb = core::lower(core::take_word(arguments));
        const std::string_view usage = take_command(commands, verb, arguments);
        if (!usage.empty()) commands.mistakes.push_back(fmt::format("{}: {} takes {}", lines.place(), verb, usage));
    }
    return commands;
}

std::string Commands::str() const {
    std::string out;
    const auto add = [&](std::string_view verb, std::string_view arguments) {
        if (!arguments.empty()) out += fmt::format("{} {}\n", verb, core::one_line(arguments));
    };
    add("version", version);
    if (date) add("date", format_command_date(*date));
    add("hostname", hostname);
    add("software", software);
    add("supported", fmt::format("{}", fmt::join(supported, " ")));
    for (const Subscription& wish : subscriptions) add(wish.is_wanted ? "subscribe" : "unsubscribe", wish.area);
    if (catch_up_all) out += "catchup\n";
    for (const std::string& area : catch_up) add("catchup", area);
    if (list == ListWish::once) {
        out += "list\n";
    } else if (list) {
        add("list", list == ListWish::always ? "always" : "never");
    }
    for (const SendMe& request : send_me) append_sendme(out, request);
    if (mail) add("mail", *mail ? "y" : "n");
    if (delete_mail) add("deletemail", *delete_mail ? "y" : "n");
    if (mail_index) add("mailindex", std::string(1, static_cast<char>(*mail_index)));
    if (news_index) add("newsindex", std::string(1, static_cast<char>(*news_index)));
    for (const Get& get : gets) add("get", get.file + ' ' + get.put_name);
    for (const Put& put : puts) add("put", put.member + ' ' + put.file);
    return out;
}

}  // namespace soup
