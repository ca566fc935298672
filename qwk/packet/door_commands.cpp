#include "qwk/packet/door_commands.hpp"

#include <algorithm>
#include <array>

#include "core/error.hpp"

namespace qwk {
namespace {

struct Spelling {
    std::string_view word;
    Verb verb;
    core::Selection selection = core::Selection::all;
};

constexpr std::array<Spelling, 24> spellings{{
    {"ADD", Verb::add},
    {"YOUR", Verb::add, core::Selection::personal},
    {"YOURS", Verb::add, core::Selection::personal},
    {"YA", Verb::add, core::Selection::personal_and_all},
    {"DROP", Verb::drop},
    {"RESET", Verb::reset},
    {"SUBPTR", Verb::reset},
    {"RESETALL", Verb::reset_all},
    {"ALLPTR", Verb::reset_all},
    {"OWN", Verb::own},
    {"BLTS", Verb::bulletins},
    {"BULLETINS", Verb::bulletins},
    {"FILES", Verb::files},
    {"WELCOME", Verb::welcome},
    {"GOODBYE", Verb::goodbye},
    {"NDX", Verb::indexes},
    {"MAXSIZE", Verb::max_bytes},
    {"LIMIT", Verb::max_bytes},
    {"MAXNUMBER", Verb::max_per_conference},
    {"MAXPACKET", Verb::max_messages},
    {"REQUEST", Verb::request_file},
    {"FREQ", Verb::request_file},
    {"DL", Verb::request_file},
    {"FILEREQ", Verb::request_file},
}};

constexpr std::array<std::string_view, 29> meaningless_words{
    "CITY",       "PASSWORD",  "BPHONE",   "HPHONE",  "PCBEXPERT", "PCBPROT", "PCBCOMMENT", "PAGELEN",
    "AUTOSTART",  "JUMPSTART", "PROTOCOL", "PROT",    "EXPERT",    "DELUXE",  "OPT",        "COLOR",
    "DUPLICATES", "MAILFLAGS", "MAIL",     "DELMAIL", "CTRL-A",    "VIA",     "TZ",         "MSGID",
    "CONTROL",    "ATTACH",    "KEYWORD",  "FILTER",  "TWIT"};

bool is_meaningless(std::string_view word) {
    return std::ranges::any_of(meaningless_words, [word](std::string_view each) { return core::iequals(each, word); });
}

struct CommandContext {
    core::Conference conference{};
    bool names_conference = false;  // the first number is one
    bool counts_kilobytes = false;
};

std::optional<Pointer> parse_pointer(std::string_view word) {
    if (core::iequals(word, "HIGH")) return Pointer{};
    if (core::iequals(word, "LOW")) return Pointer{Pointer::From::zero, 0};
    constexpr std::array<std::pair<std::string_view, Pointer::From>, 4> forms{{{"HIGH-", Pointer::From::high},
                                                                               {"-", Pointer::From::high},
                                                                               {"LOW+", Pointer::From::low},
                                                                               {"", Pointer::From::zero}}};
    for (const auto& [start, from] : forms) {
        if (!core::istarts_with(word, start)) continue;
        const auto distance = core::parse_number<std::uint32_t>(word.substr(start.size()));
        return distance ? std::optional(Pointer{from, *distance}) : std::nullopt;
    }
    return std::nullopt;
}

// Each of these returns why the arguments are wrong, or nothing.
std::string_view read_conference_arguments(std::string_view rest, const CommandContext& context, DoorCommand& command) {
    if (command.verb != Verb::reset_all && (context.names_conference || command.verb == Verb::drop)) {
        std::string_view after = rest;
        const std::string_view word = core::take_word(after);
        if (!word.empty() && core::is_digit(word[0])) {
            const auto number = core::parse_number<std::uint16_t>(word);
            if (!number) return "a conference is a number from 0 to 65535";
            command.conference = core::Conference{*number};
            rest = after;
        }
    }
    for (const std::string_view word : core::words(rest)) {
        const auto pointer = parse_pointer(word);
        if (command.verb == Verb::drop) return "it takes only a conference number";
        if (pointer && !command.pointer)
            command.pointer = pointer;
        else if (core::iequals_any(word, {"Y", "YOUR", "YOURS"}))
            command.selection = core::Selection::personal;
        else if (core::iequals(word, "YA") ||
                 (core::iequals(word, "ALL") && command.selection == core::Selection::personal))
            command.selection = core::Selection::personal_and_all;
        else if (!core::iequals_any(word, {"ALL", "N"}))
            return "a pointer is a message number, -n, HIGH-n or LOW+n";
    }
    if (!command.pointer && (command.verb == Verb::reset || command.verb == Verb::reset_all))
        command.pointer = Pointer{};
    return {};
}

std::string_view read_amount(std::string_view rest, const CommandContext& context, DoorCommand& command) {
    const bool is_size = command.verb == Verb::max_bytes;
    const bool has_unit = is_size && core::iends_with(rest, "K");
    const auto amount = core::parse_number<std::uint32_t>(rest.substr(0, rest.size() - (has_unit ? 1 : 0)));
    if (!amount) return "it takes a number";
    command.amount = std::uint64_t{*amount} * (has_unit || (is_size && context.counts_kilobytes) ? 1024 : 1);
    return {};
}

std::string_view read_request(std::string_view rest, DoorCommand& command) {
    if (rest.empty()) return "it takes the name of a file";
    std::string_view after = rest;
    const auto first = core::parse_number<std::uint32_t>(core::take_word(after));
    const auto second = core::parse_number<std::uint32_t>(after);
    if (command.name != "REQUEST" || !first || (!after.empty() && (!second || *first > UINT16_MAX))) {
        command.file = rest.substr(0, 100);
        return {};
    }
    command.verb = Verb::request_attachment;
    command.amount = second ? *second : *first;
    if (second) command.conference = static_cast<core::Conference>(*first);
    return {};
}

std::string_view read_arguments(std::string_view rest, const CommandContext& context, DoorCommand& command) {
    if (command.verb <= Verb::reset_all) return read_conference_arguments(rest, context, command);
    if (command.verb <= Verb::indexes) {
        command.is_on = core::iequals_any(rest, {"ON", "YES"});
        return command.is_on || core::iequals_any(rest, {"OFF", "NO"}) ? "" : "it takes ON or OFF";
    }
    return command.verb <= Verb::max_messages ? read_amount(rest, context, command) : read_request(rest, command);
}

std::string unknown_command_fault(std::string_view word) {
    std::vector<std::string> known;
    for (const Spelling& spelling : spellings) known.emplace_back(spelling.word);
    const auto meant = word.size() <= field_size ? core::closest(core::upper(word), known) : std::nullopt;
    return meant ? "it is not a command; did you mean " + *meant + "?" : "it is not a command";
}

DoorCommand parse_command(std::string_view line, const CommandContext& context, std::string place) {
    DoorCommand command{.conference = context.conference};
    const std::string_view word = line.substr(0, line.find_first_of(" \t:="));
    const std::string_view rest = core::trim(line.substr(std::min(word.size() + 1, line.size())));
    const auto* spelling =
        std::ranges::find_if(spellings, [word](const Spelling& s) { return core::iequals(s.word, word); });
    if (spelling == spellings.end()) {
        const bool is_known = is_meaningless(word);
        command.verb = is_known ? Verb::meaningless : Verb::invalid;
        command.name = is_known ? core::upper(word) : std::move(place);
        if (!is_known) command.fault = unknown_command_fault(word);
        return command;
    }
    command.verb = spelling->verb;
    command.selection = spelling->selection;
    command.name = spelling->word;
    command.fault = read_arguments(rest, context, command);
    if (!command.fault.empty()) command.verb = Verb::invalid;
    return command;
}

void check_command_count(const std::vector<DoorCommand>& commands, std::string_view where, const core::Limits& limits) {
    if (commands.size() > limits.control_lines) core::throw_limit(where, "control_lines", limits.control_lines);
}

// AREA n FLAGS, and RESET n [count from the end].
DoorCommand parse_qwke_command(std::string_view line, std::string place) {
    std::string_view rest = line;
    const std::string_view word = core::take_word(rest);
    const auto conference = core::parse_number<std::uint16_t>(core::take_word(rest));
    if (!conference || !core::iequals_any(word, {"AREA", "RESET"})) return parse_command(line, {}, std::move(place));

    DoorCommand command{.conference = core::Conference{*conference}};
    const auto has = [rest](char flag) { return rest.find(flag) != std::string_view::npos; };
    if (core::iequals(word, "RESET")) {
        const auto count = core::parse_number<std::uint32_t>(rest);
        command.name = "RESET";
        command.verb = count || rest.empty() ? Verb::reset : Verb::invalid;
        command.pointer = count ? Pointer{Pointer::From::high, *count} : Pointer{Pointer::From::zero, 0};
        if (command.verb == Verb::invalid) command.fault = "it takes a number of messages";
    } else if (has('D') || has('a') || has('p') || has('g')) {
        command.name = has('D') ? "DROP" : "ADD";
        command.verb = has('D') ? Verb::drop : Verb::add;
        command.selection = has('a')   ? core::Selection::all
                            : has('p') ? core::Selection::personal
                                       : core::Selection::personal_and_all;
    } else {
        command.name = "AREA";
        command.fault = "it takes a, p, g or D";
    }
    return command;
}

}  // namespace

bool is_control_name(std::string_view to) {
    return core::iequals_any(to, {control_name, "QMAIL", "MARKMAIL", "KMAIL", "ROSEMAIL", "CMPMAIL", "MAINMAIL",
                                  "ULTRABBS", "TRIMAIL", "CAM-MAIL", "QSO", "SBBS", "BGQWK", "MYSTICQWK"});
}

std::vector<DoorCommand> read_door_commands(const core::Message& message, core::Conference conference,
                                            const core::Limits& limits) {
    const std::string subject = message.utf8(core::trim(message.subject));
    const bool is_rosemail = core::iequals(message.to.name, "ROSEMAIL");
    if (!core::iequals(subject, "CONFIG"))
        return {parse_command(subject, {conference, is_rosemail, is_rosemail}, "The subject")};

    std::vector<DoorCommand> commands;
    const std::string text = core::plain_text(message);
    std::size_t place = 0;
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view line = core::trim(core::take_until(rest, '\n'));
        ++place;
        if (line.empty()) continue;
        if (line == "--" || line.starts_with("...") ||
            core::closing_kind(line, core::Charset::utf8) != core::Closing::none)
            break;
        commands.push_back(parse_command(line, {conference, true, is_rosemail}, fmt::format("Line {}", place)));
        check_command_count(commands, "a CONFIG message", limits);
    }
    if (commands.empty()) commands.push_back({.name = "CONFIG", .fault = "its text holds no commands"});
    return commands;
}

CommandLook look_of(const core::Message& message, const core::Limits& limits) {
    const std::string subject = message.utf8(core::trim(message.subject));
    const std::vector<DoorCommand> commands = read_door_commands(message, {}, limits);
    if (core::iequals(subject, "CONFIG")) {
        const bool has_command =
            std::ranges::any_of(commands, [](const DoorCommand& each) { return each.verb != Verb::invalid; });
        return has_command ? CommandLook::command : CommandLook::mistyped;
    }
    const DoorCommand& command = commands.at(0);
    const std::string_view word = std::string_view(subject).substr(0, subject.find_first_of(" \t:="));
    const std::size_t word_count = core::words(subject).size();
    // "Mail problems" and "Request for help" begin with the names of commands. A password is never posted.
    const bool is_marked =
        word == core::upper(word) || core::iequals(word, "PASSWORD") || core::is_one_typo_from(word, "PASSWORD");
    const bool takes_any_words = command.verb == Verb::meaningless || command.verb == Verb::request_file;
    if (command.verb != Verb::invalid &&
        (!takes_any_words || (word_count <= 2 && (is_marked || command.file.find('.') != std::string::npos))))
        return CommandLook::command;

    const auto is_meant = [word](std::string_view name) {
        return core::iequals(word, name) || core::is_one_typo_from(word, name);
    };
    const bool is_near = is_meant("CONFIG") || std::ranges::any_of(spellings, is_meant, &Spelling::word) ||
                         std::ranges::any_of(meaningless_words, is_meant);
    return is_near && word_count <= 3 && (is_marked || word_count == 1) ? CommandLook::mistyped : CommandLook::prose;
}

std::vector<DoorCommand> read_todoor_ext(const core::Bytes& bytes, const core::Limits& limits) {
    std::vector<DoorCommand> commands;
    core::Cursor cursor(bytes);
    for (std::size_t place = 1; !cursor.at_end(); ++place) {
        const auto line = cursor.take_line(1024);
        if (!line) {
            commands.push_back({.name = fmt::format("TODOOR.EXT line {}", place),
                                .fault = "it is too long, so the rest was not read"});
            break;
        }
        const std::string_view content = core::trim(line->substr(0, line->find('\x1A')));
        if (content.empty()) continue;
        commands.push_back(
            parse_qwke_command(core::to_utf8(content, core::Charset::cp437), fmt::format("TODOOR.EXT line {}", place)));
        check_command_count(commands, "TODOOR.EXT", limits);
    }
    return commands;
}

}  // namespace qwk
