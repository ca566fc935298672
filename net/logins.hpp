// Checks passwords, and says how long to keep a caller waiting who has been guessing. Safe for several threads.
#pragma once

#include <map>
#include <mutex>
#include <semaphore>
#include <set>

#include "hub/config/transport_settings.hpp"
#include "net/latch.hpp"

namespace net {

// With neither a password nor a hash, nobody can log in to it.
struct Account {
    std::string name;
    std::string password;
    std::string password_hash;
    friend bool operator==(const Account&, const Account&) = default;
};

class Logins {
public:
    struct Verdict {
        bool is_correct = false;
        Duration delay{};  // before the caller may be told
    };
    Verdict check(const Account& account, std::string_view password, const hub::IpAddress& caller,
                  Deadline now = std::chrono::steady_clock::now());

private:
    struct Failures {
        unsigned count = 0;
        Deadline last;
        std::set<std::string> accounts;
    };
    bool is_correct(const Account& account, std::string_view password);

    std::mutex mutex_;
    std::map<hub::IpAddress, Failures> failures_;
    std::map<std::string, std::string> verified_;  // by hash, the digest of its password
    std::counting_semaphore<> hashers_{2};         // each takes many megabytes
};

}  // namespace net
