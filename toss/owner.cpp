#include "toss/owner.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include "core/error.hpp"
#include "core/os/folder.hpp"

namespace toss {
namespace {

[[noreturn]] void refuse_user(const core::Path& path, uid_t owner) {
    throw core::UsageError(fmt::format(
        "{0} belongs to user {1}, who could not change files that {2} makes; run \"sudo -u '#{1}' qwkhub ...\"",
        path.string(), owner, ::geteuid() == 0 ? "root" : "this user"));
}

}  // namespace

void need_right_to_read(const hub::Config& config) {
    const unsigned owner = core::owner_of(config.paths.database).value_or(0);
    if (::geteuid() == 0 && owner != 0) refuse_user(config.paths.database, owner);
}

void need_right_to_write(const hub::Config& config) {
    const core::Path& database = config.paths.database;
    const core::Path owned = core::nearest_existing(database);
    const unsigned owner = core::owner_of(owned).value_or(::geteuid());
    if (owner == ::geteuid()) return;
    if (::geteuid() == 0) refuse_user(owned, owner);
    // Whoever makes the database becomes the owner, unless another user has set this hub up in a folder of their own.
    if (owned != database) {
        if (owner != 0 && core::owner_of(config.paths.config) == owner) refuse_user(config.paths.config, owner);
        return;
    }
    if (!core::is_shared_with_us(database)) refuse_user(database, owner);
    ::umask(::umask(S_IRWXO) & ~mode_t{S_IRWXG});
}

}  // namespace toss
