// Store::back_up: a copy of the store at one instant, made while other processes go on using it.

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <boost/filesystem/operations.hpp>

#include "core/bytes.hpp"
#include "core/layout.hpp"
#include "core/mail/fingerprint.hpp"
#include "core/os/folder.hpp"
#include "hub/store/store.hpp"

namespace hub {
namespace {

// The start of an SQLite file.
struct DatabaseHeader {
    core::Chars<16> mark;
    core::Chars<2> page_size;
    std::uint8_t write_version;  // 2 in WAL mode, as a hub's own database is and a backup is not
    core::Chars<49> others;
    core::Chars<4> application;
};

bool is_backup(const core::Path& file) {
    const auto header =
        core::read_record<DatabaseHeader>(core::Bytes(core::File::open(file)).read(0, sizeof(DatabaseHeader)));
    return header && header->mark.before_nul() == "SQLite format 3" && header->write_version == 1 &&
           header->application.before_nul() == "QWKH";
}

// A lost database is recreated empty by the next command. Its backup then has the only copy of the mail.
bool is_of_an_earlier_database(Database& database, const core::Path& file) {
    const auto made = [](Database& each) {
        return each.value<core::Instant>("SELECT added FROM links WHERE name = '(netmail)'");
    };
    const auto has_had_mail = [](Database& each) { return each.value<int>("SELECT 1 FROM prints").has_value(); };
    try {
        Database older(file, Access::read);
        return has_had_mail(older) && (made(older) != made(database) || !has_had_mail(database));
    } catch (const core::UsageError&) {
        return false;  // it is damaged
    }
}

void check_it_may_be_replaced(Database& database, const core::Path& file) {
    const auto refuse = [&](std::string_view why) {
        throw core::UsageError(fmt::format("{} {}; give the backup another name", file.string(), why));
    };
    const std::string ours = boost::filesystem::weakly_canonical(database.file()).string();
    const std::string theirs = boost::filesystem::weakly_canonical(file).string();
    for (const char* ending : {"", "-wal", "-shm", "-journal", ".lock", ".turn", ".backup.lock"}) {
        if (theirs == ours + ending) refuse("is a file of the hub's own database");
    }
    if (core::is_folder(file)) refuse("is a folder");
    if (!core::path_exists(file)) return;
    if (core::path_exists(file.string() + "-wal")) refuse("is a database that is in use");
    const auto info = core::file_info(file);
    if (info && info->size == 0) return;
    if (!info || !is_backup(file)) refuse("exists, and is no backup");
    if (is_of_an_earlier_database(database, file))
        refuse(fmt::format("is the backup of another database. If {} was lost, restore it from there", ours));
}

}  // namespace

void Store::back_up(const core::Path& file) {
    const core::Path whole = boost::filesystem::absolute(file);
    const core::Path folder = whole.parent_path();
    check_it_may_be_replaced(database_, whole);
    core::make_folders(database_.file().parent_path());
    core::File lock = core::File::open_to_change(database_.file().string() + ".backup.lock");
    if (!lock.try_lock()) throw core::TryLater("another backup of this hub is being made; try again later");
    core::make_folders(folder);

    // The temporary name depends only on the hub, so the next backup removes what a killed one left behind.
    const core::Path temporary =
        folder /
        fmt::format(".new-backup-{:016x}", static_cast<std::uint64_t>(core::hash_of(database_.file().string())));
    const std::array<core::Path, 2> leftovers{temporary.string() + "-journal", temporary};
    try {
        for (const core::Path& each : leftovers) core::remove_file(each);
        core::File copy = core::File::create(temporary, 0600);
        // This writes only the copy, but SQLite counts it as a change.
        database_.script("PRAGMA query_only = OFF");
        database_.run("VACUUM INTO ?", temporary.string());
        if (database_.access() == Access::read) database_.script("PRAGMA query_only = ON");
        copy.sync();
        core::rename_over(temporary, whole);
    } catch (const core::Error& error) {
        for (const core::Path& each : leftovers) ::unlink(each.c_str());
        throw core::TryLater(fmt::format("no backup was written to {}: {}", file.string(), error.what()));
    }
    core::sync_folder(folder);
}

}  // namespace hub
