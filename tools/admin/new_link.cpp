#include "tools/admin/new_link.hpp"

#include "core/folder.hpp"
#include "hub/config_edit.hpp"
#include "hub/passwords.hpp"
#include "hub/removal.hpp"
#include "tools/admin/asking.hpp"
#include "tools/admin/choosing.hpp"
#include "tools/admin/views.hpp"
#include "tools/output.hpp"
#include "tools/running.hpp"
#include "toss/folders.hpp"

namespace tools {
namespace {

struct NewLinkOptions {
    std::string name, type = "qwk-node", dialect, address, user, email, url, delivery;
    std::vector<std::string> areas, read_only, routes, more;
    bool from_stdin = false, no_password = false, only_packet = false, only_areafix = false, json = false;
};

struct Secret {
    std::string key;  // of the plain password in the configuration
    std::string_view label;
    std::string text;
    bool is_hashed = false;  // we only ever check it, and never send it
};

// We log in to an uplink, so its sysop chooses the password.
bool is_called_by_us(std::string_view type) {
    return core::is_among(type, {"qwk-hub", "soup-host"});
}

std::vector<Secret> make_secrets(std::string_view type, const NewLinkOptions& options) {
    const auto given = options.from_stdin ? std::optional(read_password()) : std::nullopt;
    if (is_called_by_us(type))
        return given ? std::vector<Secret>{{"password", "Password", *given}} : std::vector<Secret>{};
    if (!core::same(type, "fido")) return {{"password", "Password", given ? *given : hub::new_password(), true}};
    // A packet header has room for 8 bytes.
    const auto short_one = [&] { return given ? *given : hub::new_password().substr(0, 8); };
    std::vector<Secret> secrets;
    if (options.only_packet || !options.only_areafix) secrets.push_back({"packet_password", "Packet", short_one()});
    if (options.only_areafix || !options.only_packet) secrets.push_back({"areafix_password", "AreaFix", short_one()});
    return secrets;
}

std::vector<hub::Setting> settings_for(const std::vector<Secret>& secrets) {
    std::vector<hub::Setting> settings;
    for (const Secret& secret : secrets) {
        if (secret.is_hashed) settings.push_back({"password_hash", hub::yaml_text(hub::hash_password(secret.text))});
        settings.push_back({secret.key, secret.is_hashed ? std::nullopt : std::optional(hub::yaml_text(secret.text))});
    }
    return settings;
}

std::vector<hub::Setting> settings_for(const toss::Hub& hub, const NewLinkOptions& options) {
    std::vector<hub::Setting> settings;
    for (const auto& [key, value] : {std::pair("type", options.type),
                                     {"dialect", options.dialect},
                                     {"address", options.address},
                                     {"user", options.user},
                                     {"email", options.email},
                                     {"url", options.url},
                                     {"delivery", options.delivery}}) {
        if (!value.empty()) settings.push_back({key, hub::yaml_text(value)});
    }
    const bool takes_all = options.areas.empty() && !is_called_by_us(options.type) && !core::same(options.type, "fido");
    for (const auto& [key, list] : {std::pair("areas", takes_all ? std::vector<std::string>{"*"} : options.areas),
                                    {"read_only", options.read_only}}) {
        const std::vector<std::string> names = comma_separated(list);
        for (const std::string& name : names) {
            if (name.find_first_of("*?") == std::string::npos) static_cast<void>(hub.roster.need_area(name));
        }
        if (!names.empty()) settings.push_back({key, hub::yaml_list(names)});
    }
    if (!options.routes.empty()) settings.push_back({"routes", hub::yaml_list(comma_separated(options.routes))});
    for (const std::string& pair : options.more) {
        std::string_view value = pair;
        const std::string key = core::lower(core::take_until(value, '='));
        if (value.empty() || key.empty() || key == "name" ||
            key.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string::npos)
            throw core::UsageError(fmt::format("--set: \"{}\" is not a KEY=VALUE such as max_messages=500", pair));
        settings.push_back({key, hub::yaml_text(value)});
    }
    return settings;
}

void need_what_the_type_needs(const NewLinkOptions& options) {
    if (core::is_among(options.type, {"qwk-node", "qwk-hub"}) && options.dialect.empty())
        throw core::UsageError(
            "a QWK node or hub needs --dialect classic, synchronet or mystic; --type names other kinds of link");
    if (core::same(options.type, "fido") && options.address.empty())
        throw core::UsageError("a Fido link needs --address, such as 21:1/100");
    if (core::is_among(options.type, {"qwk-reader", "soup-reader"}) && options.user.empty())
        throw core::UsageError("a reader needs --user, the name that their posts will carry");
    if (options.from_stdin && options.no_password)
        throw core::UsageError("give --password-stdin or --no-password, not both");
}

// A password that came from standard input is not repeated.
void tell_secrets(const std::vector<Secret>& secrets, const NewLinkOptions& options) {
    for (const Secret& secret : secrets) {
        if (!options.from_stdin) say_field(secret.label, secret.text + (secret.is_hashed ? "" : "  (password)"));
    }
    if (!options.from_stdin && !secrets.empty() && secrets[0].is_hashed)
        say("Only a hash of the password is kept, so it cannot be shown again.");
}

void print_secrets(const hub::Link& link, const std::vector<Secret>& secrets, const NewLinkOptions& options) {
    Json json{{"name", link.name.str()}, {"file", link.place.file.string()}};
    for (const Secret& secret : secrets) {
        if (!options.from_stdin) json[secret.key] = secret.text;
    }
    print_json(json);
}

void tell_other_sysop(const toss::Hub& hub, const hub::Link& link) {
    const hub::Identity& us = hub.config.hub;
    if (link.type == hub::LinkType::fido) {
        say(fmt::format("The sysop of {} must enter:", link.address.str()));
        say_field("Our address", link.fido.own_address.value_or(us.address_for(link.address)).str_with_domain());
        say_field("Robot", "AreaFix");
        return;
    }
    if (link.type == hub::LinkType::soup_host) return;
    if (link.type == hub::LinkType::qwk_hub) return say(fmt::format("Its sysop must enter {} as our QWK ID.", us.id));
    say(link.is_reader() ? core::printable(link.user) + " must enter:"
                         : fmt::format("The sysop of {} must enter:", link.name));
    say_field("Hub ID", us.id.str());
    say_field("Packets", link.type == hub::LinkType::soup_reader
                             ? fmt::format("download {}.SOUP, upload a reply packet", us.id)
                             : fmt::format("download {0}.QWK, upload {0}.REP", us.id));
    say_field("Login", link.name.str());
}

Status add_new_link(const Invocation& invocation, const NewLinkOptions& options) {
    const auto name = core::LinkName::parse(options.name);
    if (!name) throw core::UsageError(fmt::format("\"{}\" will not do: {}", options.name, core::LinkName::rule()));
    need_what_the_type_needs(options);
    toss::Hub hub(load_config(invocation));
    if (const hub::Link* known = hub.roster.link(*name))
        throw core::UsageError(fmt::format("there is a link named {} already, at {}", known->name, known->place.str()));
    const auto secrets = options.no_password ? std::vector<Secret>{} : make_secrets(options.type, options);
    std::vector<hub::Setting> settings = settings_for(hub, options);
    for (hub::Setting& setting : settings_for(secrets)) settings.push_back(std::move(setting));

    const toss::Lock lock(hub);
    hub::ConfigEdit edit(hub.config);
    edit.add_link(*name, settings);
    edit.apply();
    toss::Hub changed(load_config(invocation));
    const hub::Link& link = changed.roster.need_link(name->str());
    hub::restart_link(changed.store.database, link.key);
    toss::Report report;
    toss::make_hub_folders(changed, report);
    changed.log.write(fmt::format("added: the link {}", link.name));
    for (const std::string& trouble : report.troubles) complain("warning: " + trouble);
    if (options.json) {
        print_secrets(link, secrets, options);
        return Status::done;
    }
    say(fmt::format("Added {} in {}.", link.name, link.place.file.string()));
    if (link.has_spool())
        say(fmt::format("Its packets go through {}/in and out.", changed.config.paths.spool_of(link).string()));
    if (link.areas.tags.empty() && link.areas.patterns.empty() && link.read_only.tags.empty())
        say(fmt::format("It has no areas yet; give it some with \"qwkhub link subscribe {} TAG...\".", link.name));
    tell_other_sysop(changed, link);
    tell_secrets(secrets, options);
    return Status::done;
}

Status change_link_password(const Invocation& invocation, const NewLinkOptions& options) {
    toss::Hub hub(load_config(invocation));
    const hub::Link& link = hub.roster.need_link(options.name);
    const bool is_fido = link.type == hub::LinkType::fido;
    const std::string_view type = hub::to_string(link.type);
    hub::ConfigEdit edit(hub.config);
    if (!edit.may_change(link)) {
        throw core::UsageError(fmt::format(
            "{} is declared at {}, which qwkhub does not rewrite. There, set {}", link.name, link.place.str(),
            is_fido                 ? "packet_password and areafix_password"
            : is_called_by_us(type) ? "password"
                                    : "password_hash to what \"qwkhub hash-password\" prints"));
    }
    if (!is_fido && (options.only_packet || options.only_areafix))
        throw core::UsageError("--packet and --areafix are for Fido links");
    const std::vector<Secret> secrets = make_secrets(type, options);
    if (secrets.empty())
        throw core::UsageError(
            fmt::format("the sysop of {} chooses our password; give it with --password-stdin", link.name));
    const toss::Lock lock(hub);
    std::vector<hub::Setting> settings = settings_for(secrets);
    // Beside a url, the plain password is ours at that host.
    if (!link.transport.url.empty()) std::erase_if(settings, [](const hub::Setting& each) { return !each.yaml; });
    edit.change(link, settings);
    edit.apply();
    hub.log.write(fmt::format("changed: the password of {}", link.name));
    if (options.json) {
        print_secrets(link, secrets, options);
        return Status::done;
    }
    say(fmt::format("Changed {}.", link.place.file.string()));
    tell_secrets(secrets, options);
    return Status::done;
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
    const auto options = std::make_shared<NewLinkOptions>();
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
