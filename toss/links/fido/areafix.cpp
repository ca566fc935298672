#include "toss/links/fido/areafix.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "core/os/process.hpp"
#include "fido/areafix_request.hpp"
#include "toss/links/fido/link_setup.hpp"
#include "toss/links/fido/passwords.hpp"
#include "toss/rules/subscriptions.hpp"

namespace toss::fido_links {
namespace {

constexpr std::string_view areafix_name = "AreaFix";

constexpr std::string_view areafix_help =
    "Write to AreaFix with your password as the subject and one command a line.\n"
    "A TAG may hold * and ?.\n"
    "\n"
    "  +TAG                 link an area\n"
    "  -TAG                 unlink it\n"
    "  +TAG,R=50            link it and get its last 50 messages\n"
    "  %RESCAN TAG R=50     get the last 50 messages of a linked area again\n"
    "  %RESCAN TAG D=7      the same for the last 7 days\n"
    "  %LIST                list the areas that you may have\n"
    "  %QUERY               list those that you have\n"
    "  %UNLINKED            list those that you do not have\n"
    "  %+ALL TEXT           link every area whose tag holds TEXT\n"
    "  %-ALL TEXT           unlink those; without TEXT, every area\n"
    "  %PAUSE               stop your echomail, and keep your areas\n"
    "  %RESUME              start it again\n"
    "  %COMPRESS ZIP        choose the archiver; %COMPRESS ? lists them\n"
    "  %PWD NEW             change your AreaFix password\n"
    "  %PKTPWD NEW          change your packet password\n"
    "  %INFO                show your settings here\n"
    "  %NOTE                pass the rest of your message to the sysop\n"
    "  %HELP                get this text\n";

class AreaFixSession {
    using Command = fido::AreaFixCommand;
    using Verb = Command::Verb;

public:
    AreaFixSession(Hub& hub, Intake& intake, const hub::Link& link)
        : hub_(hub), intake_(intake), link_(link), subscriptions_(hub, link) {}

    void obey(const Command& command) {
        switch (command.verb) {
            case Verb::link:
            case Verb::unlink:
            case Verb::rescan:
                return change_areas(command);
            case Verb::list:
            case Verb::query:
            case Verb::unlinked:
                return list(command);
            case Verb::help:
                documents_["AreaFix help"] = areafix_help;
                return;
            case Verb::info:
                return describe_link();
            case Verb::pause:
                return subscriptions_.pause() == Change::done
                           ? changed("%PAUSE", "your echomail stops until you send %RESUME")
                           : say("%PAUSE", "already paused");
            case Verb::resume:
                return resume();
            case Verb::compress:
                return compress(command.argument);
            case Verb::password:
                return change_password("%PWD", PasswordKind::areafix, command.argument);
            case Verb::packet_password:
                return change_password("%PKTPWD", PasswordKind::packet, command.argument);
            case Verb::from:
                return say("%FROM",
                           "refused, since a link speaks only for itself; the commands after it were not carried out");
            case Verb::ignored:
                return say(command.argument, "ignored, with the rest of its line; write one command a line");
            case Verb::unknown:
                return say(command.argument, "not a command here; send %HELP");
        }
    }

    void pass_note(const core::Message& request, const std::string& text) {
        core::Message note =
            compose(hub_.config.identity, request.utf8(request.from.name), "A note in an AreaFix request", text);
        note.from.address = request.from.address;
        note.to = {hub_.config.identity.sysop, {}};
        intake_.netmail(&link_, std::move(note));
        say("%NOTE", "the rest of your message has gone to the sysop");
    }

    // The replies to send, as (subject, text), with the command results first.
    [[nodiscard]] std::vector<std::pair<std::string, std::string>> answers() const {
        std::vector<std::pair<std::string, std::string>> all(documents_.begin(), documents_.end());
        if (!results_.empty() || all.empty())
            all.emplace(all.begin(), "AreaFix results",
                        results_.empty() ? "There was no command; send %HELP.\n" : results_);
        return all;
    }

private:
    void say(std::string_view what, std::string_view result) {
        constexpr std::size_t longest = 60;
        results_ += fmt::format("{}: {}\n", core::printable(what.substr(0, longest)), result);
    }

    void changed(std::string_view what, std::string_view result) {
        say(what, result);
        intake_.log_change(fmt::format("AreaFix request from {}: {}: {}", link_.name, what, result));
    }

    // A restricted area that the link may not have looks like one that does not exist.
    void change_areas(const Command& command) {
        const bool is_pattern = core::is_pattern(command.argument);
        bool has_match = false;
        for (const hub::Area* area : subscriptions_.available()) {
            if (!core::matches_glob(command.argument, area->tag.str())) continue;
            const bool is_linked = hub_.roster.is_subscribed(link_, *area);
            if (is_pattern && command.verb != Verb::link && !is_linked) continue;
            has_match = true;
            change_area(command, *area, is_linked);
        }
        if (!has_match) say(command.argument, is_pattern ? "no area matches" : "no such area");
    }

    void change_area(const Command& command, const hub::Area& area, bool is_linked) {
        const std::string& tag = area.tag.str();
        if (command.verb != Verb::link && !is_linked) return say(tag, "not linked");
        if (command.verb == Verb::unlink) {
            subscriptions_.unsubscribe(area);
            return changed(tag, "unlinked");
        }
        if (command.verb == Verb::link) {
            subscriptions_.subscribe(area);
            const std::string note = hub_.roster.is_read_only(link_, area) ? ", read-only" : "";
            is_linked ? say(tag, "already linked" + note) : changed(tag, "linked" + note);
        }
        if (command.rescan) {
            const std::uint64_t count = subscriptions_.rescan(area, rescan_start(area, *command.rescan));
            changed(tag, core::counted(count, "message") + " rescanned");
        }
    }

    hub::MessageNumber rescan_start(const hub::Area& area, const fido::RescanRange& range) {
        const std::uint32_t usual = range.days ? UINT32_MAX : hub_.config.fido.rescan_messages;
        const hub::MessageNumber by_count = subscriptions_.last(area, range.messages.value_or(usual));
        if (!range.days) return by_count;
        return std::max(by_count, hub_.store.messages.first_since(area.key, core::now() - core::Days(*range.days)));
    }

    void list(const Command& command) {
        const Verb verb = command.verb;
        std::vector<const hub::Area*> areas = subscriptions_.available();
        std::erase_if(areas, [&](const hub::Area* area) {
            return !command.argument.empty() && !core::matches_glob(command.argument, area->tag.str()) &&
                   !core::matches_glob(command.argument, area->title);
        });
        std::ranges::sort(areas, [](const hub::Area* a, const hub::Area* b) { return a->tag < b->tag; });
        std::string text;
        std::size_t count = 0;
        for (const hub::Area* area : areas) {
            const bool is_linked = hub_.roster.is_subscribed(link_, *area);
            if (verb != Verb::list && is_linked != (verb == Verb::query)) continue;
            ++count;
            text += fmt::format("{}{} {:<24} {}\n", is_linked ? '*' : ' ',
                                hub_.roster.is_read_only(link_, *area) ? 'R' : ' ', area->tag.str(), area->title);
        }
        text += fmt::format("\n{}. * is linked, R is read-only.\n", core::counted(count, "area"));
        const std::string title = verb == Verb::list    ? "Available areas"
                                  : verb == Verb::query ? "Linked areas"
                                                        : "Unlinked areas";
        // Lists of one kind replace each other, so that a short request cannot ask for a flood.
        documents_[title] = text;
    }

    void resume() {
        const Change change = subscriptions_.resume();
        if (change == Change::done) return changed("%RESUME", "your echomail flows again");
        say("%RESUME", change == Change::already_so ? "not paused" : "the sysop has paused this link");
    }

    void describe_link() {
        const hub::FidoLinkSettings& settings = link_.fido();
        const bool has_password = !Passwords(hub_, link_).current(PasswordKind::packet).empty();
        documents_["Your settings"] = fmt::format(
            "Your address:     {}\nOur address:      {}\nArchiver:         {}\nPacket type:      {}\nPacket password:  "
            "{}\n"
            "Flavour:          {}\nLinked areas:     {}\nEchomail:         {}\n",
            link_.fido_address().str(), style_for(hub_.config, link_).own.str(),
            core::upper(core::to_string(archiver_for(hub_, link_))), settings.packet_type,
            has_password ? "set" : "none", settings.flavour, subscriptions_.subscribed().size(),
            hub_.roster.pause(link_) == hub::Pause::none ? "flows" : "paused");
    }

    void change_password(std::string_view command, PasswordKind kind, std::string_view password) {
        const std::size_t longest =
            kind == PasswordKind::packet ? hub::longest_packet_password : hub::longest_areafix_password;
        if (password.empty() || password.size() > longest ||
            !std::ranges::all_of(password, [](char c) { return c > ' ' && c <= '~'; }))
            return say(command, fmt::format("not changed; give one word of at most {} ASCII characters", longest));
        Passwords(hub_, link_).choose(kind, password);
        changed(command,
                kind == PasswordKind::packet ? "the packet password is changed" : "the AreaFix password is changed");
    }

    void compress(std::string_view name) {
        std::vector<std::string> choices{"ZIP"};
        for (const char* helper : {"arc", "arj"})
            if (core::find_program(helper)) choices.push_back(core::upper(helper));
        choices.emplace_back("NONE");
        if (std::ranges::find(choices, core::upper(name)) == choices.end()) {
            return say("%COMPRESS",
                       fmt::format("it is {}; the choices are {}",
                                   core::upper(core::to_string(archiver_for(hub_, link_))), fmt::join(choices, ", ")));
        }
        choose_archiver(hub_, link_, core::parse_archiver(name).value());
        changed("%COMPRESS", "it is now " + core::upper(name));
    }

    Hub& hub_;
    Intake& intake_;
    const hub::Link& link_;
    Subscriptions subscriptions_;
    std::string results_;
    std::map<std::string, std::string> documents_;
};

// It answers from the address that was asked.
core::Party robot_for(const core::Message& request) {
    return {std::string(areafix_name), request.to.address};
}

// Older tossers cannot take a long message.
void answer_in_parts(Intake& intake, const hub::Link& link, const core::Message& request, const std::string& subject,
                     std::string_view text) {
    constexpr std::size_t longest = 7500;
    std::vector<std::string_view> parts;
    while (!text.empty()) {
        const std::size_t end = text.find('\n', std::min(longest, text.size() - 1));
        parts.push_back(text.substr(0, std::min(end, text.size() - 1) + 1));
        text.remove_prefix(parts.back().size());
    }
    for (std::size_t i = 0; i < parts.size(); ++i) {
        intake.reply(&link, request, robot_for(request),
                     parts.size() == 1 ? subject : fmt::format("{} ({}/{})", subject, i + 1, parts.size()),
                     std::string(parts[i]));
    }
}

}  // namespace

bool serve_areafix(Hub& hub, Intake& intake, const hub::Link* carrier, const core::Message& request) {
    const auto& address = std::get<core::FidoAddress>(request.from.address);
    const hub::Link* link = hub.roster.link(address);
    const fido::AreaFixRequest asked = fido::parse_areafix_request(request);
    const bool is_allowed = link != nullptr && !asked.password.empty() &&
                            core::iequals(asked.password, Passwords(hub, *link).current(PasswordKind::areafix));
    // A tosser that forwards a downlink's request uses a robot's name. The request is carried out but not answered.
    const bool from_robot = is_robot(request.from.name);
    if (from_robot && !is_allowed) return false;
    if (!intake.is_new_request(link, request)) return true;

    if (!is_allowed) {
        const std::string_view cause = link == nullptr                         ? "that address is not a link"
                                       : link->fido().areafix_password.empty() ? "the link has no AreaFix password"
                                                                               : "the password is wrong";
        const std::string refusal = fmt::format("request from {} was refused: {}", address.str(), cause);
        intake.problems.warn("an AreaFix " + refusal);
        if (!intake.may_refuse(address.str())) return true;
        intake.reply(
            link != nullptr ? link : carrier, request, robot_for(request), "AreaFix request refused",
            fmt::format("The {}.\nNothing was changed. Ask {} for help.\n", refusal, hub.config.identity.sysop));
        return true;
    }
    AreaFixSession session(hub, intake, *link);
    for (const fido::AreaFixCommand& command : asked.commands) session.obey(command);
    if (!core::trim(asked.note).empty()) session.pass_note(request, asked.note);
    if (from_robot) return true;
    for (const auto& [subject, text] : session.answers()) answer_in_parts(intake, *link, request, subject, text);
    return true;
}

}  // namespace toss::fido_links
