#include "hub/backup.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <boost/filesystem/operations.hpp>

#include "core/bytes.hpp"
#include "core/fingerprint.hpp"
#include "core/folder.hpp"

namespace hub {
namespace {

void check_it_may_be_replaced(const core::Path& database, const core::Path& file) {
    const auto refuse = [&](std::string_view why) {
        throw core::UsageError(fmt::format("{} {}; give the backup another name", file.string(), why));
    };
    const std::string ours = boost::filesystem::weakly_canonical(database).string();
    const std::string theirs = boost::filesystem::weakly_canonical(file).string();
    for (const char* ending : {"", "-wal", "-shm", "-journal", ".lock", ".turn", ".backup.lock"}) {
        if (theirs == ours + ending) refuse("is a file of the hub's own database");
    }
    if (core::is_folder(file)) refuse("is a folder");
    if (!core::path_exists(file)) return;
    if (core::path_exists(file.string() + "-wal")) refuse("is a database that is in use");
    const auto info = core::file_info(file);
    if (!info || (info->size > 0 && core::Bytes(core::File::open(file)).read(0, 13) != "SQLite format"))
        refuse("exists, and is no backup");
}

}  // namespace

void back_up(Database& database, const core::Path& file) {
    const core::Path whole = boost::filesystem::absolute(file);
    const core::Path folder = whole.parent_path();
    check_it_may_be_replaced(database.file(), whole);
    core::File lock = core::File::open_to_change(database.file().string() + ".backup.lock");
    if (!lock.try_lock()) throw core::TryLater("another backup of this hub is being made; try again later");
    core::make_folders(folder);

    // One name for each hub, so the next backup clears what a killed one left, whatever that was to be called.
    const core::Path temporary =
        folder /
        fmt::format(".new-backup-{:016x}", static_cast<std::uint64_t>(core::hash_of(database.file().string())));
    const std::array<core::Path, 2> leftovers{temporary.string() + "-journal", temporary};
    try {
        for (const core::Path& each : leftovers) core::remove_file(each);
        core::File copy = core::File::create(temporary, 0600);
        database.run("VACUUM INTO ?", temporary.string());
        copy.sync();
        core::rename_over(temporary, whole);
    } catch (const core::Error& error) {
        for (const core::Path& each : leftovers) ::unlink(each.c_str());
        throw core::TryLater(fmt::format("no backup was written to {}: {}", file.string(), error.what()));
    }
    core::sync_folder(folder);
}

}  // namespace hub
