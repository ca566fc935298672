#include "admin/link_passwords.hpp"

#include <fmt/ranges.h>
#include "hub/config/passwords.hpp"
#include "toss/links/adapter.hpp"

namespace admin {

std::vector<Password> make_passwords(const hub::LinkKind& kind, const std::optional<std::string>& given) {
    std::vector<Password> passwords;
    for (const hub::SharedPassword& each : kind.shared_passwords)
        passwords.push_back(
            {std::string(each.key), each.label, given ? *given : hub::new_password().substr(0, each.length)});
    const bool is_uplink = kind.role == hub::Role::uplink;
    if (passwords.empty() && (given || !is_uplink))
        passwords.push_back({"password", "Password", given ? *given : hub::new_password(), !is_uplink});
    return passwords;
}

std::vector<hub::Setting> settings_for(const std::vector<Password>& passwords) {
    std::vector<hub::Setting> settings;
    for (const Password& each : passwords) {
        if (each.is_hashed) settings.push_back({"password_hash", hub::yaml_text(hub::hash_password(each.text))});
        settings.push_back({each.key, each.is_hashed ? std::nullopt : std::optional(hub::yaml_text(each.text))});
    }
    return settings;
}

void check_password_change(const toss::Hub& hub, const PasswordChange& change) {
    const hub::Link& link = hub.roster.need_link(change.link);
    if (!hub::ConfigEdit(hub.config).may_change(link)) {
        std::vector<std::string_view> keys;
        for (const hub::SharedPassword& each : link.kind->shared_passwords) keys.push_back(each.key);
        if (keys.empty())
            keys.emplace_back(link.is_uplink() ? "password" : "password_hash to what \"qwkhub hash-password\" prints");
        throw core::UsageError(fmt::format("{} is declared at {}, which qwkhub does not rewrite. There, set {}",
                                           link.name, link.location.str(), fmt::join(keys, " and ")));
    }
    if (!change.only_keys.empty() && link.kind->shared_passwords.empty())
        throw core::UsageError("--packet and --areafix are for Fido links");
}

std::vector<Password> change_passwords(toss::Writer& writer, const PasswordChange& change) {
    check_password_change(writer.hub(), change);
    const hub::Link& link = writer.hub().roster.need_link(change.link);
    const core::LinkName name = link.name;
    std::vector<Password> passwords = make_passwords(*link.kind, change.given);
    if (!change.only_keys.empty())
        std::erase_if(passwords, [&](const Password& each) { return !change.only_keys.contains(each.key); });
    if (passwords.empty())
        throw core::UsageError(
            fmt::format("the sysop of {} chooses our password; give it with --password-stdin", name));
    std::vector<hub::Setting> settings = settings_for(passwords);
    // Beside a url, the plain password is ours at that host, and so must stay.
    if (!link.transport.url.empty()) std::erase_if(settings, [](const hub::Setting& each) { return !each.yaml; });
    hub::ConfigEdit edit(writer.hub().config);
    edit.change(link, settings);
    toss::Hub& hub = writer.apply(edit);
    const hub::Link& changed = hub.roster.need_link(name.str());
    for (const Password& each : passwords) hub.adapter_for(changed).reset_password(changed, each.key);
    hub.log.write(fmt::format("changed: the password of {}", name));
    return passwords;
}

}  // namespace admin
