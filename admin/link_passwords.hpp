// Makes a link's passwords, and writes them in its file.
#pragma once

#include "toss/writer.hpp"

namespace admin {

struct Password {
    std::string key;  // of the plain password in the configuration
    std::string_view label;
    std::string text;
    bool is_hashed = false;  // we only ever check it, and never send it
};

// Each is `given`, or else made up. An uplink has none unless it is given, since its sysop chooses that.
std::vector<Password> make_passwords(const hub::LinkKind& kind, const std::optional<std::string>& given);
std::vector<hub::Setting> settings_for(const std::vector<Password>& passwords);

struct PasswordChange {
    std::string link;
    std::optional<std::string> given;
    std::set<std::string> only_keys;  // of its shared passwords; empty for all
};

// Throws UsageError if the change cannot be made, whatever is `given`.
void check_password_change(const toss::Hub& hub, const PasswordChange& change);
// The caller holds the lock.
std::vector<Password> change_passwords(toss::Writer& writer, const PasswordChange& change);

}  // namespace admin
