// Passwords of links and of the console. Safe for several threads.
#pragma once

#include <string>
#include <string_view>

namespace hub {

// Argon2id with a fresh salt, as `password_hash` takes it. Costs 19 MiB while it runs; throws TryLater without them.
std::string hash_password(std::string_view password);
// Costs what the hash says. False for a malformed one.
bool verify_password(std::string_view hash, std::string_view password);
bool is_password_hash(std::string_view text);

// 16 random capitals and digits, which every BBS takes as they are.
std::string new_password();

// A quick hash with a key of this process's own. Comparing two of them tells a clock nothing about the passwords.
std::string password_digest(std::string_view password);

}  // namespace hub
