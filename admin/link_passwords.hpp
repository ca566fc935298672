// A link's passwords: making them, writing them as settings, and showing them once.
#pragma once

#include "hub/config/config_edit.hpp"

namespace tools {

struct SecretOptions {
    bool from_stdin = false;
    bool only_packet = false, only_areafix = false;  // of a Fido link
};

struct Secret {
    std::string key;  // of the plain password in the configuration
    std::string_view label;
    std::string text;
    bool is_hashed = false;  // we only ever check it, and never send it
};

// We log in to an uplink, so its sysop chooses the password.
bool is_called_by_us(hub::LinkType type);

std::vector<Secret> make_secrets(hub::LinkType type, const SecretOptions& options);
std::vector<hub::Setting> settings_for(const std::vector<Secret>& secrets);

// As text and as JSON. A password that came from standard input is not repeated.
void show_secrets(const std::vector<Secret>& secrets, const SecretOptions& options);
void print_secrets(const hub::Link& link, const std::vector<Secret>& secrets, const SecretOptions& options);

}  // namespace tools
