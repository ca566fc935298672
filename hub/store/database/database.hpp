// One SQLite connection, for one thread. Prepared statements are cached by the pointer to their SQL text,
// so that must be a string literal.
#pragma once

#include <memory>
#include <type_traits>
#include <unordered_map>

#include "core/error.hpp"
#include "core/os/file.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace hub {

// A temporary database failure. A failed commit may still have taken effect, so the run ends and leaves its files
// for the next run to recover. A damaged database, or another program's, throws core::UsageError instead.
struct StoreError : core::TryLater {
    using core::TryLater::TryLater;
};

struct Blob {
    std::string_view bytes;
};

class Database;

// The result of a query. A view of text is valid until `next`.
class Rows : boost::noncopyable {
public:
    Rows(const Database& database, sqlite3_stmt* statement) : database_(database), statement_(statement) {}
    ~Rows();

    bool next();
    [[nodiscard]] bool is_null(int column) const;
    [[nodiscard]] std::string_view view(int column) const;

    // A number, an enumeration, an instant, or anything made from a string.
    template <class T>
    [[nodiscard]] T get(int column) const {
        if constexpr (std::is_integral_v<T> || std::is_enum_v<T>)
            return static_cast<T>(integer(column));
        else if constexpr (std::is_same_v<T, core::Instant>)
            return core::from_unix(integer(column));
        else
            return T(std::string(view(column)));
    }
    template <class T>
    [[nodiscard]] std::optional<T> maybe(int column) const {
        return is_null(column) ? std::nullopt : std::optional<T>(get<T>(column));
    }

private:
    [[nodiscard]] std::int64_t integer(int column) const;

    const Database& database_;
    sqlite3_stmt* statement_;
};

enum class Access : std::uint8_t { read, write };

class Database : boost::noncopyable {
public:
    // For reading, a missing file is not created: it reads as an empty database.
    Database(const core::Path& file, Access access);
    ~Database();

    void script(const char* sql);
    // Switches to a write-ahead log, unless the database has one. A new database has none, nor has a restored backup.
    void start_write_ahead_log();
    // From here on, works on a temporary copy of the database.
    void switch_to_copy();
    // Begins a transaction that changes one table. With Access::read, it changes a temporary copy of that table.
    void begin_change_of(std::string_view table);

    // Returns how many rows it changed.
    template <class... Values>
    std::uint64_t run(const char* sql, const Values&... values) {
        Rows rows(*this, bound(sql, false, values...));
        while (rows.next()) continue;
        return changes();
    }
    // Only one query with the same text may be open at a time.
    template <class... Values>
    Rows query(const char* sql, const Values&... values) {
        return {*this, bound(sql, true, values...)};
    }
    // The first column of the first row, unless there is none or it is NULL.
    template <class T, class... Values>
    std::optional<T> value(const char* sql, const Values&... values) {
        Rows rows(*this, bound(sql, false, values...));
        return rows.next() ? rows.maybe<T>(0) : std::nullopt;
    }
    // The first column of every row.
    template <class T, class... Values>
    std::vector<T> column(const char* sql, const Values&... values) {
        std::vector<T> found;
        for (Rows rows(*this, bound(sql, false, values...)); rows.next();) found.push_back(rows.get<T>(0));
        return found;
    }
    std::int64_t last_row();  // the key of the row that was inserted last
    [[nodiscard]] bool in_transaction() const;
    // Ends the open transaction, if any, without effect.
    void roll_back() noexcept;
    [[nodiscard]] const core::Path& file() const { return file_; }
    [[nodiscard]] Access access() const { return access_; }
    [[noreturn]] void fail(int code) const;
    [[noreturn]] void fail_damaged(std::string_view cause) const;

private:
    template <class... Values>
    sqlite3_stmt* bound(const char* sql, [[maybe_unused]] bool copy, const Values&... values) {
        sqlite3_stmt* statement = prepared(sql);
        [[maybe_unused]] int index = 0;
        (bind(statement, ++index, copy, values), ...);
        return statement;
    }
    template <class T>
    void bind(sqlite3_stmt* statement, int index, bool copy, const T& value) {
        if constexpr (std::is_integral_v<T> || std::is_enum_v<T>)
            bind_integer(statement, index, static_cast<std::int64_t>(value));
        else if constexpr (std::is_same_v<T, core::Instant>)
            bind_integer(statement, index, core::to_unix(value));
        else if constexpr (std::is_same_v<T, Blob>)
            bind_bytes(statement, index, copy, value.bytes, true);
        else if constexpr (std::is_convertible_v<T, std::string_view>)
            bind_bytes(statement, index, copy, value, false);
        else if (value)
            bind(statement, index, copy, *value);
        else
            bind_null(statement, index);
    }
    [[nodiscard]] sqlite3* open(const char* name, int more_flags = 0) const;
    void open_as_visitor();
    void close() noexcept;
    sqlite3_stmt* prepared(const char* sql);
    void bind_integer(sqlite3_stmt* statement, int index, std::int64_t value) const;
    void bind_bytes(sqlite3_stmt* statement, int index, bool copy, std::string_view bytes, bool is_blob) const;
    void bind_null(sqlite3_stmt* statement, int index) const;
    std::uint64_t changes();

    core::Path file_;
    Access access_;
    sqlite3* handle_ = nullptr;
    bool is_unlocked_ = false;  // a writer would not know that we are reading
    std::unordered_map<const char*, sqlite3_stmt*> statements_;
};

// The base of the classes that each run the SQL for one part of the store.
class Table {
public:
    explicit Table(Database& database) : database_(database) {}

protected:
    Database& database_;
};

}  // namespace hub
