#include "tools/qwkhub/link_setup.hpp"

#include "admin/new_link.hpp"
#include "tools/qwkhub/prompts.hpp"
#include "tools/qwkhub/running.hpp"
#include "tools/qwkhub/views.hpp"
#include "toss/links/adapter.hpp"

namespace tools {
namespace {

struct NewLinkOptions : admin::NewLink {
    bool from_stdin = false, json = false;
};

struct PasswordOptions {
    std::string name;
    bool from_stdin = false, only_packet = false, only_areafix = false, json = false;
};

void print_passwords(const std::vector<admin::Password>& passwords) {
    for (const admin::Password& each : passwords)
        print_field(each.label, each.text + (each.is_hashed ? "" : "  (password)"));
    if (!passwords.empty() && passwords[0].is_hashed)
        print_line("Only a hash of the password is kept, so it cannot be shown again.");
}

void print_passwords_as_json(const hub::Link& link, const std::vector<admin::Password>& passwords) {
    Json json{{"name", link.name.str()}, {"file", link.location.file.string()}};
    for (const admin::Password& each : passwords) json[each.key] = each.text;
    print_json(json);
}

void add_new_link(const Invocation& invocation, NewLinkOptions options) {
    if (options.from_stdin && options.no_password)
        throw core::UsageError("give --password-stdin or --no-password, not both");
    const hub::Config config = load_config(invocation);
    admin::check_new_link(toss::Hub(config), options);
    if (options.from_stdin) options.password = read_password();
    toss::Writer writer(config);
    const toss::Lock lock = writer.lock();
    toss::Report report;
    std::vector<admin::Password> passwords = admin::add_link(writer, options, report);
    if (options.from_stdin) passwords.clear();  // a typed password is not shown
    for (const std::string& trouble : report.troubles) print_error("warning: " + trouble);

    const hub::Link& link = writer.hub().roster.need_link(options.name);
    if (options.json) return print_passwords_as_json(link, passwords);
    print_line(fmt::format("Added {} in {}.", link.name, link.location.file.string()));
    if (link.has_spool())
        print_line(fmt::format("Its packets go through {}/in and out.", config.paths.spool_of(link).string()));
    if (link.areas.tags.empty() && link.areas.patterns.empty() && link.read_only.tags.empty())
        print_line(
            fmt::format("It has no areas yet; give it some with \"qwkhub link subscribe {} TAG...\".", link.name));
    const toss::SetupNotes notes = writer.hub().adapter_for(link).setup_notes(link);
    if (!notes.heading.empty()) print_line(notes.heading);
    for (const auto& [label, value] : notes.fields) print_field(label, value);
    print_passwords(passwords);
}

void change_link_password(const Invocation& invocation, const PasswordOptions& options) {
    admin::PasswordChange change{options.name};
    if (options.only_packet) change.only_keys.insert("packet_password");
    if (options.only_areafix) change.only_keys.insert("areafix_password");
    const hub::Config config = load_config(invocation);
    admin::check_password_change(toss::Hub(config), change);
    if (options.from_stdin) change.given = read_password();
    toss::Writer writer(config);
    const toss::Lock lock = writer.lock();
    std::vector<admin::Password> passwords = admin::change_passwords(writer, change);
    if (options.from_stdin) passwords.clear();

    const hub::Link& link = writer.hub().roster.need_link(options.name);
    if (options.json) return print_passwords_as_json(link, passwords);
    print_line(fmt::format("Changed {}.", link.location.file.string()));
    print_passwords(passwords);
}

}  // namespace

void add_link_add(Command& link) {
    const auto options = std::make_shared<NewLinkOptions>();
    link.add("add", "Add a link, make its password, and print what its sysop must enter",
             "qwkhub link add ALPHA --dialect synchronet\n"
             "qwkhub link add uplink --type fido --address 21:1/1 --areas \"FSX_*\" --routes \"21:*\"\n"
             "qwkhub link add jane --type qwk-reader --user \"Jane Doe\" --areas GENERAL,NEWS")
        .need("NAME", options->name, "For a QWK node or hub, its QWK ID")
        .take("--type", options->type, "qwk-node (the default), qwk-hub, qwk-reader, soup-reader, soup-host or fido")
        .take("--dialect", options->dialect, "Of a QWK node or hub: classic, synchronet or mystic")
        .take("--address", options->address, "Of a Fido link")
        .take("--user", options->user, "A reader's name")
        .take("--email", options->email, "A reader's e-mail address")
        .take("--areas", options->areas, "Tags and patterns, with commas; nodes and readers get * if not given")
        .take("--read-only", options->read_only, "Areas in which it may not post")
        .take("--routes", options->routes, "Fido addresses whose netmail goes to it, such as 21:*")
        .take("--url", options->url, "Where \"qwkhub poll\" calls it")
        .take("--delivery", options->delivery, "spool (the default), or pickup to pack when it calls")
        .take("--set", options->more, "Any other key of a link, as KEY=VALUE; may be repeated")
        .flag("--password-stdin", options->from_stdin, "Read the password from standard input")
        .flag("--no-password", options->no_password, "Give it no password")
        .flag("--json", options->json, "Print JSON")
        .does([options](const Invocation& invocation) { return add_new_link(invocation, *options); });
}

void add_link_password(Command& link) {
    const auto options = std::make_shared<PasswordOptions>();
    link.add("password", "Give a link a new password",
             "qwkhub link password ALPHA\nqwkhub link password uplink --packet --password-stdin")
        .need("NAME", options->name, "The link")
        .flag("--password-stdin", options->from_stdin, "Read it from standard input instead of making one")
        .flag("--packet", options->only_packet, "Of a Fido link, change only the packet password")
        .flag("--areafix", options->only_areafix, "Of a Fido link, change only the AreaFix password")
        .flag("--json", options->json, "Print JSON")
        .does([options](const Invocation& invocation) { return change_link_password(invocation, *options); });
}

}  // namespace tools
