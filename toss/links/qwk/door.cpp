#include "toss/links/qwk/door.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/os/folder.hpp"
#include "core/text/spelling.hpp"
#include "qwk/packet/members.hpp"
#include "toss/links/qwk/extras.hpp"
#include "toss/rules/delivery_rules.hpp"

namespace toss::qwk_links {
namespace {

constexpr std::string_view no_meaning = "has no meaning on a hub";
constexpr std::string_view no_meaning_for_node = "has no meaning for a network node";

bool is_about_conference(qwk::Verb verb) {
    return verb == qwk::Verb::add || verb == qwk::Verb::drop || verb == qwk::Verb::reset;
}

std::string will_be_sent(std::uint64_t count) {
    return core::counted(count, "message") + " to come";
}

}  // namespace

bool is_relayed(const core::Message& message) {
    return message.route.hops.size() > 1 || std::holds_alternative<core::FidoAddress>(message.from.address) ||
           std::holds_alternative<core::EmailAddress>(message.from.address);
}

Door::Door(Hub& hub, Intake& intake, const hub::Link& link)
    : hub_(hub),
      intake_(intake),
      link_(link),
      conferences_(hub, link),
      subscriptions_(hub, link),
      preferences_(hub.store, link) {}

void Door::take(const core::Message& message, std::vector<qwk::DoorCommand> commands) {
    const std::uint64_t most = hub_.config.limits.control_lines;
    if (requests_.size() + commands.size() > most)
        core::throw_limit("the number of door commands", "control_lines", most);
    const core::Party party{message.utf8(message.from.name), message.from.address};
    auto author = std::ranges::find_if(authors_, [&](const core::Message& known) { return known.from == party; });
    if (author == authors_.end())
        author = authors_.insert(author, {.from = party, .id = message.id, .route = message.route});
    for (qwk::DoorCommand& command : commands)
        requests_.push_back({static_cast<std::size_t>(author - authors_.begin()), std::move(command)});
}

void Door::act_before_messages() {
    for (auto request = requests_.begin(); request != requests_.end(); ++request) {
        const auto follows = [&request](const Request& later) {
            return is_about_conference(later.command.verb) && later.command.conference == request->command.conference;
        };
        if (request->command.verb != qwk::Verb::drop || std::any_of(request + 1, requests_.end(), follows))
            request->outcome = carry_out(*request);
    }
}

void Door::act_after_messages() {
    for (Request& request : requests_)
        if (!request.outcome) request.outcome = carry_out(request);
    answer();
}

std::optional<std::string> Door::refusal(const core::Message& author) const {
    if (!link_.qwk().door_commands) return "refused: this hub's sysop takes no door commands from this link";
    if (is_relayed(author)) return fmt::format("refused: only {} itself can ask for that", link_.name);
    const auto is_author = [&](const std::string& user) { return core::could_be_name(author.from.name, user); };
    if (link_.qwk().door_users && std::ranges::none_of(*link_.qwk().door_users, is_author))
        return fmt::format("refused: {} is not one of those who may give commands for {}", author.from.name,
                           link_.name);
    return std::nullopt;
}

std::string Door::carry_out(const Request& request) {
    const qwk::DoorCommand& command = request.command;
    if (auto refused = refusal(authors_[request.author])) return std::move(*refused);
    switch (command.verb) {
        case qwk::Verb::add:
        case qwk::Verb::drop:
        case qwk::Verb::reset:
            return change_conference(command);
        case qwk::Verb::reset_all:
            return reset_all(command.pointer.value_or(qwk::Pointer{}));
        case qwk::Verb::own:
        case qwk::Verb::bulletins:
        case qwk::Verb::files:
        case qwk::Verb::welcome:
        case qwk::Verb::goodbye:
        case qwk::Verb::indexes:
            return set_switch(command);
        case qwk::Verb::max_bytes:
        case qwk::Verb::max_per_conference:
        case qwk::Verb::max_messages:
            return set_limit(command);
        case qwk::Verb::request_file:
            return request_file(command.file);
        case qwk::Verb::request_attachment:
            return request_attachment(command);
        case qwk::Verb::meaningless:
            return std::string(no_meaning);
        case qwk::Verb::invalid:
            break;
    }
    return "refused: " + command.fault;
}

std::string Door::change_conference(const qwk::DoorCommand& command) {
    if (conferences_.is_netmail(command.conference))
        return fmt::format("refused: conference {} is netmail, which is always sent", core::number(command.conference));
    const hub::Area* area = conferences_.area(command.conference);
    // A restricted area's name is not given away.
    if (area == nullptr || !hub_.roster.may_join(link_, *area)) return "refused: no such conference is open to you";
    if (command.verb == qwk::Verb::add) return add(*area, command);
    if (!hub_.roster.is_subscribed(link_, *area))
        return fmt::format("{}{} was not selected", command.verb == qwk::Verb::drop ? "" : "refused: ", area->tag);
    if (command.verb == qwk::Verb::reset)
        return fmt::format("{} reset, {}", area->tag,
                           will_be_sent(move_pointer(*area, command.pointer.value_or(qwk::Pointer{}))));
    subscriptions_.unsubscribe(*area);
    hub_.store.requests.select(link_.key, area->key, core::Selection::all);
    return fmt::format("{} dropped", area->tag);
}

std::string Door::add(const hub::Area& area, const qwk::DoorCommand& command) {
    if (command.selection != core::Selection::all && !link_.is_reader())
        return fmt::format("refused: YOURS {}", no_meaning_for_node);
    const Change change = subscriptions_.subscribe(area);
    if (change == Change::refused) return "refused: no such conference is open to you";
    hub_.store.requests.select(link_.key, area.key, command.selection);
    std::string outcome = fmt::format("{} {}", area.tag, change == Change::done ? "added" : "stays selected");
    if (command.selection == core::Selection::personal) outcome += ", for mail to you only";
    if (command.selection == core::Selection::personal_and_all) outcome += ", for mail to you or to All";
    if (command.pointer) outcome += ", " + will_be_sent(move_pointer(area, *command.pointer));
    return outcome;
}

std::string Door::reset_all(const qwk::Pointer& pointer) {
    std::uint64_t count = 0;
    for (const hub::Area* area : subscriptions_.subscribed()) count += move_pointer(*area, pointer);
    return "every selected conference reset, " + will_be_sent(count);
}

std::uint64_t Door::move_pointer(const hub::Area& area, const qwk::Pointer& pointer) {
    if (pointer.from == qwk::Pointer::From::high)
        return subscriptions_.set_pointer(area, subscriptions_.last(area, pointer.distance));
    const std::int64_t base =
        pointer.from == qwk::Pointer::From::low ? hub::raw(hub_.store.messages.range(area.key).low) : 0;
    const std::int64_t last_read = base + pointer.distance;
    return subscriptions_.set_pointer(area, hub::MessageNumber{last_read + 1});
}

std::string Door::set_switch(const qwk::DoorCommand& command) {
    if (!link_.is_reader() && command.verb != qwk::Verb::indexes) return std::string(no_meaning_for_node);
    preferences_.set(command.verb, command.is_on ? 1 : 0);
    return command.is_on ? "turned on" : "turned off";
}

std::string Door::set_limit(const qwk::DoorCommand& command) {
    preferences_.set(command.verb, command.amount);
    if (command.amount == 0) return "your limit is lifted";
    if (command.verb == qwk::Verb::max_per_conference)
        return fmt::format("a packet holds at most {} messages of each conference", command.amount);
    const bool is_size = command.verb == qwk::Verb::max_bytes;
    const std::uint64_t link_cap = is_size ? link_.max_bytes : link_.max_messages;
    const bool is_capped = link_cap != 0 && link_cap < command.amount;
    return fmt::format("a packet ends at {} {}{}", is_capped ? link_cap : command.amount,
                       is_size ? "bytes" : "messages", is_capped ? ", the most that the sysop allows" : "");
}

std::string Door::request_file(const std::string& name) {
    const auto file = offered_file(hub_.config, name);
    if (!file) return "refused: there is no such file";
    if (qwk::is_standard_member(file->name())) return "refused: a file of that name cannot travel in a QWK packet";
    hub_.store.requests.add_file(link_.key, file->name(), file->name());
    return file->name() + " comes with this packet";
}

std::string Door::request_attachment(const qwk::DoorCommand& command) {
    const hub::Area* area = conferences_.area(command.conference);
    const hub::MessageNumber number{static_cast<std::int64_t>(command.amount)};
    const bool is_known = area != nullptr || conferences_.is_netmail(command.conference);
    const auto stored =
        is_known ? hub_.store.messages.find(area != nullptr ? area->key : hub::AreaKey::netmail, number) : std::nullopt;
    if (!link_.is_reader() || !stored || stored->message.attachments.empty() ||
        !hub_.rules().decide(*stored, link_.key, Occasion::rescan).is_to_be_queued())
        return "refused: you have no such message with an enclosed file";
    hub_.store.queue.add(link_.key, {stored->key, true});
    return fmt::format("message {} comes again, with its file", command.amount);
}

void Door::answer() {
    std::vector<std::string> texts(authors_.size());
    std::vector<bool> was_obeyed(authors_.size());
    for (const Request& request : requests_) {
        const qwk::DoorCommand& command = request.command;
        const std::string conference =
            is_about_conference(command.verb) ? fmt::format(" {}", core::number(command.conference)) : "";
        const std::string line = fmt::format("{}{}: {}", command.name, conference, request.outcome.value_or(""));
        texts[request.author] += line + '\n';
        if (request.outcome.value_or("").starts_with("refused")) continue;
        was_obeyed[request.author] = true;
        intake_.log_change(
            fmt::format("door command from {} at {}: {}", authors_[request.author].from.name, link_.name, line));
    }
    std::string for_sysop;
    for (std::size_t i = 0; i < authors_.size(); ++i) {
        const core::Message& author = authors_[i];
        // A person at a reader is always answered. A node may have a program that answers us back.
        if (texts[i].empty() || (!was_obeyed[i] && !link_.is_reader() && !intake_.may_refuse(author.from.str())))
            continue;
        if (!is_robot(author.from.name)) intake_.reply(&link_, author, {"qwkhub"}, "Your door commands", texts[i]);
        if (!link_.is_reader() && !is_relayed(author) && !core::iequals(author.from.name, "Sysop"))
            for_sysop += fmt::format("{} gave {} these commands for {}:\n\n{}\n", author.from.name,
                                     hub_.config.identity.id, link_.name, texts[i]);
    }
    if (!for_sysop.empty())
        intake_.reply(&link_, {.from = {"Sysop"}}, {"qwkhub"}, "Door commands from your BBS", std::move(for_sysop));
}

}  // namespace toss::qwk_links
