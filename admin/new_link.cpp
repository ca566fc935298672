#include "admin/new_link.hpp"

#include <fmt/ranges.h>
#include "admin/area_selection.hpp"
#include "toss/folders.hpp"

namespace admin {
namespace {

const hub::LinkKind& kind_of(const NewLink& options) {
    if (const hub::LinkKind* kind = hub::find_link_kind(options.type)) return *kind;
    throw core::UsageError(
        fmt::format("--type: \"{}\" is not one of {}", options.type, fmt::join(hub::link_kind_names(), ", ")));
}

std::vector<hub::Setting> settings_of(const toss::Hub& hub, const hub::LinkKind& kind, const NewLink& options) {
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
    if (!kind.required_key.empty() &&
        std::ranges::find(settings, kind.required_key, &hub::Setting::key) == settings.end())
        throw core::UsageError(std::string(kind.missing_key_error));
    if (kind.role == hub::Role::reader && options.user.empty())
        throw core::UsageError("a reader needs --user, the name that their posts will carry");
    const bool takes_all = options.areas.empty() && (kind.role == hub::Role::node || kind.role == hub::Role::reader);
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

// A password that --set gives is used in place of a made one. Beside a url it is sent, and so cannot be a hash.
void take_given_passwords(std::vector<Password>& passwords, const NewLink& options) {
    for (std::string_view value : options.more) {
        const std::string key = core::lower(core::take_until(value, '='));
        std::erase_if(passwords, [&](const Password& password) { return key == password.key + "_hash"; });
        for (Password& password : passwords) {
            if (password.key != key) continue;
            password.text = value;
            password.is_hashed = password.is_hashed && options.url.empty();
        }
    }
}

}  // namespace

void check_new_link(const toss::Hub& hub, const NewLink& options) {
    const auto name = core::LinkName::parse(options.name);
    if (!name) throw core::UsageError(core::LinkName::error_for(options.name));
    if (const hub::Link* known = hub.roster.link(*name))
        throw core::UsageError(
            fmt::format("there is a link named {} already, at {}", known->name, known->location.str()));
    settings_of(hub, kind_of(options), options);
}

std::vector<Password> add_link(toss::Writer& writer, const NewLink& options, toss::Report& report) {
    check_new_link(writer.hub(), options);
    std::vector<Password> passwords;
    if (!options.no_password) passwords = make_passwords(kind_of(options), options.password);
    if (!options.password) take_given_passwords(passwords, options);
    std::vector<hub::Setting> settings = settings_of(writer.hub(), kind_of(options), options);
    std::ranges::move(settings_for(passwords), std::back_inserter(settings));
    hub::ConfigEdit edit(writer.hub().config);
    edit.add_link(core::LinkName(options.name), settings);

    toss::Hub& hub = writer.apply(edit);
    hub.store.links.mark_added(hub.roster.need_link(options.name).key);
    toss::make_hub_folders(hub, report);
    hub.log.write("added: the link " + options.name);
    return passwords;
}

}  // namespace admin
