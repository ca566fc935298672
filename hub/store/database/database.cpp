#include "hub/store/database/database.hpp"

#include <fmt/format.h>
#include <sqlite3.h>

#include <unistd.h>
#include <system_error>
#include <thread>
#include <utility>

#include "core/os/folder.hpp"
#include "core/text/ascii.hpp"

namespace hub {
namespace {

constexpr std::chrono::milliseconds busy_timeout(30'000);

// SQLite's name for a database that is deleted when it is closed.
constexpr const char* temporary_database = "";

std::string describe_error(const core::Path& file, sqlite3* handle, int code) {
    const int system = code == SQLITE_BUSY ? 0 : sqlite3_system_errno(handle);
    return fmt::format("{}: {}{}", file.string(), sqlite3_errmsg(handle),
                       system != 0 ? " (" + std::generic_category().message(system) + ')' : "");
}

// Root gives the files that SQLite makes to the database's owner.
bool belongs_to_another_user(const core::Path& file) {
    return ::geteuid() != 0 && core::owner_of(file).value_or(::geteuid()) != ::geteuid() &&
           !core::is_shared_with_us(file);
}

std::string file_uri(const core::Path& file) {
    std::string uri = "file:";
    for (const char c : file.string())
        uri += core::is_letter(c) ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
    return uri;
}

// The name of a file system layer that is the usual one, except that it never creates a write-ahead log.
const char* vfs_without_new_logs() {
    static sqlite3_vfs vfs = [] {
        sqlite3_vfs copy = *sqlite3_vfs_find(nullptr);
        copy.zName = "without-new-logs";
        copy.xOpen = [](sqlite3_vfs* self, const char* name, sqlite3_file* file, int flags, int* given) {
            if ((flags & SQLITE_OPEN_WAL) != 0) flags = SQLITE_OPEN_WAL | SQLITE_OPEN_READONLY;
            return sqlite3_vfs_find(nullptr)->xOpen(self, name, file, flags, given);
        };
        return copy;
    }();
    sqlite3_vfs_register(&vfs, 0);
    return vfs.zName;
}

// SQLite reports a read that failed with EIO as corruption. The real errno is only in its file object.
bool has_failed_to_read(sqlite3* handle) {
    for (const int which : {SQLITE_FCNTL_FILE_POINTER, SQLITE_FCNTL_JOURNAL_POINTER}) {
        sqlite3_file* file = nullptr;
        int cause = 0;
        sqlite3_file_control(handle, "main", which, &file);
        if (file != nullptr && file->pMethods != nullptr)
            file->pMethods->xFileControl(file, SQLITE_FCNTL_LAST_ERRNO, &cause);
        if (cause == EIO) return true;
    }
    return false;
}

}  // namespace

Rows::~Rows() {
    sqlite3_reset(statement_);
}

bool Rows::next() {
    const int code = sqlite3_step(statement_);
    if (code != SQLITE_ROW && code != SQLITE_DONE) database_.fail(code);
    return code == SQLITE_ROW;
}

bool Rows::is_null(int column) const {
    return sqlite3_column_type(statement_, column) == SQLITE_NULL;
}

std::string_view Rows::view(int column) const {
    const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_, column));
    return {bytes != nullptr ? bytes : "", static_cast<std::size_t>(sqlite3_column_bytes(statement_, column))};
}

std::int64_t Rows::integer(int column) const {
    return sqlite3_column_int64(statement_, column);
}

Database::Database(const core::Path& file, Access access) : file_(file), access_(access) {
    // Memory statistics cost a global lock for each allocation.
    [[maybe_unused]] static const int configured = sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    // A missing database is empty only if a writer could create it. Otherwise opening it fails, as it would for the
    // writer.
    const core::Path nearest = core::nearest_existing(file);
    const bool is_yet_to_be_made = nearest != file && core::is_folder(nearest) && ::access(nearest.c_str(), W_OK) == 0;
    if (access == Access::read && belongs_to_another_user(file))
        open_as_visitor();
    else
        handle_ = open(access == Access::read && is_yet_to_be_made ? temporary_database : file.c_str());
}

// The -wal and -shm files that SQLite makes would be ours, and would stop the owner from writing. So we use them only
// if they are there. If they are not, nobody has the database open, and it is read as it stands.
void Database::open_as_visitor() {
    handle_ =
        open((file_uri(file_) + "?mode=ro&readonly_shm=1&vfs=" + vfs_without_new_logs()).c_str(), SQLITE_OPEN_URI);
    const int code = sqlite3_exec(handle_, "PRAGMA schema_version", nullptr, nullptr, nullptr);
    if (code != SQLITE_CANTOPEN && code != SQLITE_READONLY) return;
    sqlite3_close(std::exchange(handle_, nullptr));
    handle_ = open((file_uri(file_) + "?immutable=1").c_str(), SQLITE_OPEN_URI);
    is_unlocked_ = true;
}

sqlite3* Database::open(const char* name, int more_flags) const {
    sqlite3* handle = nullptr;
    // Access::read also opens READWRITE, or SQLite would leave its -wal and -shm files behind.
    const int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | (access_ == Access::write ? SQLITE_OPEN_CREATE : 0);
    if (const int code = sqlite3_open_v2(name, &handle, flags | more_flags, nullptr)) {
        const std::unique_ptr<sqlite3, int (*)(sqlite3*)> closer(handle, sqlite3_close);
        throw StoreError(describe_error(file_, handle, code));
    }
    sqlite3_busy_timeout(handle, static_cast<int>(busy_timeout.count()));
    return handle;
}

Database::~Database() {
    close();
}

void Database::close() noexcept {
    for (const auto& statement : std::exchange(statements_, {})) sqlite3_finalize(statement.second);
    sqlite3_close(handle_);
}

void Database::switch_to_copy() {
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> copy(open(temporary_database), sqlite3_close);
    sqlite3_backup* backup = sqlite3_backup_init(copy.get(), "main", handle_, "main");
    const int code = backup != nullptr ? sqlite3_backup_step(backup, -1) : SQLITE_NOMEM;
    sqlite3_backup_finish(backup);
    if (code == SQLITE_CORRUPT) fail_damaged(sqlite3_errstr(code));
    if (code != SQLITE_DONE) throw StoreError(describe_error(file_, copy.get(), code));
    close();
    handle_ = copy.release();
}

void Database::begin_change_of(std::string_view table) {
    if (access_ == Access::write) return script("BEGIN IMMEDIATE");
    // A temporary table hides the real one of the same name.
    const auto definition = value<std::string>("SELECT sql FROM sqlite_schema WHERE name = ?", table).value();
    script(fmt::format("BEGIN; CREATE TEMP {0}; INSERT INTO temp.{1} SELECT * FROM main.{1}",
                       definition.substr(definition.find("TABLE")), table)
               .c_str());
}

void Database::script(const char* sql) {
    if (const int code = sqlite3_exec(handle_, sql, nullptr, nullptr, nullptr)) fail(code);
}

void Database::start_write_ahead_log() {
    // The switch turns a read lock into a write lock. SQLite does not wait for that, since two processes that both did
    // so would wait for each other. So the one that loses lets go and tries again.
    const auto deadline = std::chrono::steady_clock::now() + busy_timeout;
    while (const int code = sqlite3_exec(handle_, "PRAGMA journal_mode = WAL", nullptr, nullptr, nullptr)) {
        if (code != SQLITE_BUSY || std::chrono::steady_clock::now() >= deadline) fail(code);
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    // A refusal is not an error: it only leaves the mode as it was.
    if (value<std::string>("PRAGMA journal_mode") != "wal")
        throw StoreError(file_.string() + ": cannot start its write-ahead log; it must be on a local disk");
}

sqlite3_stmt* Database::prepared(const char* sql) {
    sqlite3_stmt*& statement = statements_[sql];
    if (statement == nullptr) {
        if (const int code = sqlite3_prepare_v3(handle_, sql, -1, SQLITE_PREPARE_PERSISTENT, &statement, nullptr))
            fail(code);
    }
    return statement;
}

void Database::bind_integer(sqlite3_stmt* statement, int index, std::int64_t value) const {
    if (const int code = sqlite3_bind_int64(statement, index, value)) fail(code);
}

void Database::bind_bytes(sqlite3_stmt* statement, int index, bool copy, std::string_view bytes, bool is_blob) const {
    // A null pointer would bind NULL.
    const char* data = bytes.empty() ? "" : bytes.data();
    const sqlite3_destructor_type keeping =
        copy ? SQLITE_TRANSIENT : SQLITE_STATIC;  // NOLINT(performance-no-int-to-ptr)
    const int code = is_blob ? sqlite3_bind_blob64(statement, index, data, bytes.size(), keeping)
                             : sqlite3_bind_text64(statement, index, data, bytes.size(), keeping, SQLITE_UTF8);
    if (code != SQLITE_OK) fail(code);
}

void Database::bind_null(sqlite3_stmt* statement, int index) const {
    if (const int code = sqlite3_bind_null(statement, index)) fail(code);
}

std::int64_t Database::last_row() {
    return sqlite3_last_insert_rowid(handle_);
}

std::uint64_t Database::changes() {
    return static_cast<std::uint64_t>(sqlite3_changes64(handle_));
}

bool Database::in_transaction() const {
    return sqlite3_get_autocommit(handle_) == 0;
}

void Database::roll_back() noexcept {
    // After some errors SQLite has done it already. If it fails, the next BEGIN reports that.
    if (in_transaction()) sqlite3_exec(handle_, "ROLLBACK", nullptr, nullptr, nullptr);
}

void Database::fail(int code) const {
    if (code != SQLITE_CORRUPT && code != SQLITE_NOTADB) throw StoreError(describe_error(file_, handle_, code));
    if (!has_failed_to_read(handle_)) fail_damaged(sqlite3_errmsg(handle_));
    throw StoreError(fmt::format("cannot read {}: {}", file_.string(), std::generic_category().message(EIO)));
}

void Database::fail_damaged(std::string_view cause) const {
    if (is_unlocked_)
        throw StoreError(fmt::format("{} is damaged, or changed while it was read ({}); try again as the hub's owner",
                                     file_.string(), cause));
    throw core::UsageError(
        fmt::format("{0} is damaged ({1}). To restore it: stop qwkhub, move it away with {0}-wal and {0}-shm, and copy "
                    "the newest backup in its place",
                    file_.string(), cause));
}

}  // namespace hub
