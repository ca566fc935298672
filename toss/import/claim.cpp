#include "toss/import/claim.hpp"

#include "core/os/scratch.hpp"

namespace toss {

std::optional<Claim> Claim::take(const Inbound& inbound, const core::FileInfo& file) {
    constexpr std::size_t longest_name = 200;
    const std::string name = file.name();
    Claim claim(inbound, core::random_token(), 1, name.substr(name.size() - std::min(name.size(), longest_name)));
    if (!core::path_exists(file.path)) return std::nullopt;
    core::rename_over(file.path, claim.path());
    core::sync_folder(inbound.folder);
    return claim;
}

std::optional<Claim> Claim::resume(const Inbound& inbound, std::string_view file_name) {
    if (core::take_until(file_name, '-') != ".toss" || core::take_until(file_name, '-') != inbound.role)
        return std::nullopt;
    const std::string_view token = core::take_until(file_name, '-');
    const auto tries = core::parse_number<unsigned>(core::take_until(file_name, '-'));
    if (!tries || file_name.empty()) return std::nullopt;
    Claim claim(inbound, std::string(token), *tries, std::string(file_name));
    return core::file_info(claim.path()) ? std::optional(claim) : std::nullopt;
}

void Claim::set_tries(unsigned tries) {
    Claim next = *this;
    next.tries_ = tries;
    core::rename_over(path(), next.path());
    *this = next;
    // Also for the first rename, should a run have died before it could sync.
    core::sync_folder(inbound_->folder);
}

void Claim::give_back() {
    if (!core::rename_if_free(path(), inbound_->folder / name_)) set_tries(0);
}

core::Path Claim::path() const {
    return inbound_->folder / fmt::format(".toss-{}-{}-{}-{}", inbound_->role, token_, tries_, name_);
}

Arrival Claim::arrival() const {
    const auto file = core::file_info(path());
    if (!file) throw core::TryLater(path().string() + " was taken away while it was being tossed");
    return {*inbound_, name_, *file};
}

}  // namespace toss
