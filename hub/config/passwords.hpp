// Passwords of links and of the console. Safe for several threads.
#pragma once

#include <string>
#include <string_view>

namespace hub {

// An Argon2id hash with a new salt, for the `password_hash:` key. Throws TryLater if it cannot allocate 19 MiB.
std::string hash_password(std::string_view password);
// Takes the time and memory that the hash's parameters specify. False for a malformed hash.
bool verify_password(std::string_view hash, std::string_view password);
bool is_password_hash(std::string_view text);

// 16 random capitals and digits, which every BBS takes as they are.
std::string new_password();

// A fast hash with a random per-process key. Compare these instead of passwords, to prevent timing attacks.
std::string password_digest(std::string_view password);

}  // namespace hub
