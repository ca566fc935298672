#include "tools/qwkhub/link_passwords.hpp"

#include "hub/config/passwords.hpp"
#include "tools/qwkhub/prompts.hpp"
#include "tools/qwkhub/views.hpp"
#include "tools/qwkhub/output.hpp"

namespace tools {

bool is_called_by_us(hub::LinkType type) {
    return type == hub::LinkType::qwk_hub || type == hub::LinkType::soup_host;
}

std::vector<Secret> make_secrets(hub::LinkType type, const SecretOptions& options) {
    const auto given = options.from_stdin ? std::optional(read_password()) : std::nullopt;
    if (is_called_by_us(type))
        return given ? std::vector<Secret>{{"password", "Password", *given}} : std::vector<Secret>{};
    if (type != hub::LinkType::fido) return {{"password", "Password", given ? *given : hub::new_password(), true}};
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

void show_secrets(const std::vector<Secret>& secrets, const SecretOptions& options) {
    for (const Secret& secret : secrets) {
        if (!options.from_stdin) print_field(secret.label, secret.text + (secret.is_hashed ? "" : "  (password)"));
    }
    if (!options.from_stdin && !secrets.empty() && secrets[0].is_hashed)
        print_line("Only a hash of the password is kept, so it cannot be shown again.");
}

void print_secrets(const hub::Link& link, const std::vector<Secret>& secrets, const SecretOptions& options) {
    Json json{{"name", link.name.str()}, {"file", link.location.file.string()}};
    for (const Secret& secret : secrets) {
        if (!options.from_stdin) json[secret.key] = secret.text;
    }
    print_json(json);
}

}  // namespace tools
