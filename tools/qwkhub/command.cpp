#include "tools/qwkhub/command.hpp"

#include <CLI/CLI.hpp>

#include "core/text/ascii.hpp"
#include "core/text/charset.hpp"

namespace tools {
namespace {

std::string examples_footer(const std::string& examples) {
    std::string footer = examples.empty() ? "" : "Examples:";
    for (const std::string_view line : core::split(examples, '\n')) footer.append("\n  ").append(line);
    return footer;
}

// CLI11 says only that a command is missing when one is misspelt.
std::string explain(const CLI::App& program, const CLI::ParseError& error) {
    const CLI::App* app = &program;
    std::string path = "qwkhub";
    while (!app->get_subcommands().empty()) {
        app = app->get_subcommands().front();
        path += ' ' + app->get_name();
    }
    std::vector<std::string> names;
    for (const CLI::App* each : app->get_subcommands({})) names.push_back(each->get_name());
    std::string cause = error.what();
    if (!names.empty() && app->remaining().empty()) cause = "a command is missing";
    if (!names.empty() && !app->remaining().empty()) {
        const auto meant = core::closest(app->remaining().front(), names);
        cause = "there is no command " + app->remaining().front() + (meant ? " (did you mean " + *meant + "?)" : "");
    }
    return cause + "; see \"" + path + " --help\"";
}

}  // namespace

Command Command::add(const std::string& name, const std::string& summary, const std::string& examples) {
    app_->require_subcommand(1);
    CLI::App* command = app_->add_subcommand(name, summary);
    command->require_subcommand(0, 1)->fallthrough()->footer(examples_footer(examples));
    return {*command, *chosen_};
}

Command& Command::require(const std::string& name) {
    app_->get_option(name)->required();
    return *this;
}

Command& Command::take(const std::string& name, std::string& value, const std::string& help) {
    app_->add_option(name, value, help);
    return *this;
}

Command& Command::take(const std::string& name, std::vector<std::string>& values, const std::string& help) {
    app_->add_option(name, values, help)->allow_extra_args(!name.starts_with('-'));
    return *this;
}

Command& Command::take(const std::string& name, std::optional<std::uint64_t>& value, const std::string& help) {
    // CLI11 would read 010 as octal.
    const auto set = [&value, name](const std::string& text) {
        value = core::parse_number<std::uint64_t>(text);
        if (!value) throw CLI::ValidationError(name, '"' + text + "\" is not a whole number");
    };
    app_->add_option_function<std::string>(name, set, help)->type_name("NUMBER");
    return *this;
}

Command& Command::flag(const std::string& name, bool& value, const std::string& help) {
    app_->add_flag(name, value, help);
    return *this;
}

void Command::set_action(Action action) {
    app_->callback([chosen = chosen_, action = std::move(action)] { *chosen = action; });
}

std::pair<Command::Action, Status> Command::parse(int count, char** arguments, Invocation& invocation,
                                                  void (*declare)(Command& program)) {
    CLI::App app("A message hub for QWK, FidoNet, GroupMail and SOUP.", "qwkhub");
    app.set_version_flag("--version", "qwkhub " QWKHUB_VERSION);
    app.add_option("-c,--config", invocation.config,
                   "The configuration; else $QWKHUB_CONFIG, ./qwkhub.yaml, /etc/qwkhub/qwkhub.yaml")
        ->type_name("FILE");
    app.footer(
        examples_footer("qwkhub init myhub --id MYHUB\nqwkhub -c myhub/qwkhub.yaml toss\nqwkhub inspect MYHUB.QWK") +
        "\n\nExit status: 0 done; 1 done, but something was held; 2 wrong usage or configuration; 75 try again later.");
    Action chosen;
    Command program(app, chosen);
    declare(program);
    try {
        app.parse(count, arguments);
    } catch (const CLI::Success& request) {
        app.exit(request);
        return {nullptr, Status::done};
    } catch (const CLI::ParseError& error) {
        std::cerr << "qwkhub: " << core::printable(explain(app, error)) << '\n';
        return {nullptr, Status::usage};
    }
    return {chosen, Status::done};
}

}  // namespace tools
