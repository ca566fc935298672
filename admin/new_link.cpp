#include "tools/qwkhub/new_link.hpp"

#include "core/os/folder.hpp"
#include "hub/config/config_edit.hpp"
#include "hub/store/links/removal.hpp"
#include "tools/qwkhub/prompts.hpp"
#include "tools/qwkhub/area_selection.hpp"
#include "tools/qwkhub/link_passwords.hpp"
#include "tools/qwkhub/views.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"
#include "toss/folders.hpp"

namespace tools {
namespace {

struct NewLinkOptions {
    std::string name, type = "qwk-node", dialect, address, user, email, url, delivery;
    std::vector<std::string> areas, read_only, routes, more;
    SecretOptions secrets;
    bool no_password = false, json = false;
};

hub::LinkType chosen_type(const std::string& name) {
    if (const auto type = hub::parse_link_type(name)) return *type;
    throw core::UsageError(
        fmt::format("--type: \"{}\" is not one of {}", name, fmt::join(hub::declared_link_types, ", ")));
}

std::vector<hub::Setting> settings_for(const toss::Hub& hub, hub::LinkType type, const NewLinkOptions& options) {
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
    const bool takes_all = options.areas.empty() && !is_called_by_us(type) && type != hub::LinkType::fido;
    for (const auto& [key, list] : {std::pair("areas", takes_all ? std::vector<std::string>{"*"} : options.areas),
                                    {"read_only", options.read_only}}) {
        const std::vector<std::string> names = comma_separated(list);
        for (const std::string& name : names) {
            if (!core::is_pattern(name)) static_cast<void>(hub.roster.need_area(name));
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

void need_what_the_type_needs(hub::LinkType type, const NewLinkOptions& options) {
    if ((type == hub::LinkType::qwk_node || type == hub::LinkType::qwk_hub) && options.dialect.empty())
        throw core::UsageError(
            "a QWK node or hub needs --dialect classic, synchronet or mystic; --type names other kinds of link");
    if (type == hub::LinkType::fido && options.address.empty())
        throw core::UsageError("a Fido link needs --address, such as 21:1/100");
    if ((type == hub::LinkType::qwk_reader || type == hub::LinkType::soup_reader) && options.user.empty())
        throw core::UsageError("a reader needs --user, the name that their posts will carry");
    if (options.secrets.from_stdin && options.no_password)
        throw core::UsageError("give --password-stdin or --no-password, not both");
}

// A password that --set gives is used in place of a made one. Beside a url it is sent, and so cannot be a hash.
void take_given_passwords(std::vector<Secret>& secrets, const NewLinkOptions& options) {
    for (std::string_view value : options.more) {
        const std::string key = core::lower(core::take_until(value, '='));
        std::erase_if(secrets, [&](const Secret& secret) { return key == secret.key + "_hash"; });
        for (Secret& secret : secrets) {
            if (secret.key != key) continue;
            secret.text = value;
            secret.is_hashed = secret.is_hashed && options.url.empty();
        }
    }
}

void tell_other_sysop(const toss::Hub& hub, const hub::Link& link) {
    const hub::Identity& us = hub.config.identity;
    if (link.type == hub::LinkType::fido) {
        print_line(fmt::format("The sysop of {} must enter:", link.address.str()));
        print_field("Our address", link.fido.own_address.value_or(us.address_for(link.address)).str_with_domain());
        print_field("Robot", "AreaFix");
        return;
    }
    if (link.type == hub::LinkType::soup_host) return;
    if (link.type == hub::LinkType::qwk_hub) return print_line(fmt::format("Its sysop must enter {} as our QWK ID.", us.id));
    print_line(link.is_reader() ? core::printable(link.user) + " must enter:"
                         : fmt::format("The sysop of {} must enter:", link.name));
    print_field("Hub ID", us.id.str());
    print_field("Packets", link.type == hub::LinkType::soup_reader
                             ? fmt::format("download {}.SOUP, upload a reply packet", us.id)
                             : fmt::format("download {0}.QWK, upload {0}.REP", us.id));
    print_field("Login", link.name.str());
}

Status add_new_link(const Invocation& invocation, const NewLinkOptions& options) {
    const auto name = core::LinkName::parse(options.name);
    if (!name) throw core::UsageError(core::LinkName::error_for(options.name));
    const hub::LinkType type = chosen_type(options.type);
    need_what_the_type_needs(type, options);
    toss::Hub hub(load_config(invocation));
    if (const hub::Link* known = hub.roster.link(*name))
        throw core::UsageError(fmt::format("there is a link named {} already, at {}", known->name, known->location.str()));
    std::vector<Secret> secrets = options.no_password ? std::vector<Secret>{} : make_secrets(type, options.secrets);
    std::vector<hub::Setting> settings = settings_for(hub, type, options);
    if (!options.secrets.from_stdin) take_given_passwords(secrets, options);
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
    for (const std::string& trouble : report.troubles) print_error("warning: " + trouble);
    if (options.json) {
        print_secrets(link, secrets, options.secrets);
        return Status::done;
    }
    print_line(fmt::format("Added {} in {}.", link.name, link.location.file.string()));
    if (link.has_spool())
        print_line(fmt::format("Its packets go through {}/in and out.", changed.config.paths.spool_of(link).string()));
    if (link.areas.tags.empty() && link.areas.patterns.empty() && link.read_only.tags.empty())
        print_line(fmt::format("It has no areas yet; give it some with \"qwkhub link subscribe {} TAG...\".", link.name));
    tell_other_sysop(changed, link);
    show_secrets(secrets, options.secrets);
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
        .flag("--password-stdin", options->secrets.from_stdin, "Read the password from standard input")
        .flag("--no-password", options->no_password, "Give it no password")
        .flag("--json", options->json, "Print JSON")
        .does([options](const Invocation& invocation) { return add_new_link(invocation, *options); });
}

}  // namespace tools
