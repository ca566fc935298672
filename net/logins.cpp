#include "net/logins.hpp"

#include <algorithm>
#include <memory>

#include "hub/config/passwords.hpp"

namespace net {
namespace {

constexpr std::chrono::minutes failures_kept{15};
constexpr std::size_t max_failing_addresses = 10'000;

// From a quarter of a second up to eight.
Duration delay_after(unsigned failures) {
    return Duration(125) * (1U << std::min(failures, 6U));
}

}  // namespace

bool Logins::is_correct(const Account& account, std::string_view password) {
    const std::string digest = hub::password_digest(password);
    if (account.password_hash.empty())
        return !account.password.empty() && digest == hub::password_digest(account.password);
    {
        const std::lock_guard guard(mutex_);
        const auto known = verified_.find(account.password_hash);
        if (known != verified_.end()) return known->second == digest;
    }
    const auto release = [](std::counting_semaphore<>* hashers) { hashers->release(); };
    hashers_.acquire();
    const std::unique_ptr<std::counting_semaphore<>, decltype(release)> turn(&hashers_, release);
    if (!hub::verify_password(account.password_hash, password)) return false;
    const std::lock_guard guard(mutex_);
    verified_[account.password_hash] = digest;
    return true;
}

Logins::Verdict Logins::check(const Account& account, std::string_view password, const hub::IpAddress& caller,
                              Deadline now) {
    const bool right = is_correct(account, password);
    const std::lock_guard guard(mutex_);
    std::erase_if(failures_, [&](const auto& entry) { return now - entry.second.last > failures_kept; });
    if (right) {
        // It waits as long as a wrong one would, or a guesser could hang up on every answer that is not prompt.
        // Other links at the same address are not held up.
        const auto found = failures_.find(caller);
        if (found == failures_.end() || found->second.accounts.erase(account.name) == 0) return {true};
        return {true, delay_after(found->second.count + 1)};
    }
    if (failures_.size() >= max_failing_addresses && !failures_.contains(caller)) return {false, delay_after(~0U)};
    Failures& failures = failures_[caller];
    failures.last = now;
    failures.accounts.insert(account.name);
    return {false, delay_after(++failures.count)};
}

}  // namespace net
