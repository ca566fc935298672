#include "hub/schema.hpp"

#include <fmt/format.h>

#include <array>

namespace hub {
namespace {

constexpr std::int64_t application_id = 0x51574B48;  // "QWKH"

// Step N makes version N+1 from version N. A released step never changes.
// Times are Unix seconds. Link 0 is the hub itself, and area 0 is netmail.
constexpr std::array<const char*, 1> steps{R"sql(
CREATE TABLE areas (key INTEGER PRIMARY KEY AUTOINCREMENT, tag TEXT NOT NULL UNIQUE, conference INTEGER,
                    created INTEGER NOT NULL DEFAULT 0);  -- 1: made on arrival, so not in the configuration
CREATE TABLE numbers (area INTEGER PRIMARY KEY, last INTEGER NOT NULL);
CREATE TABLE links (key INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE COLLATE NOCASE,
                    added INTEGER NOT NULL, heard INTEGER, packed INTEGER, collected INTEGER,
                    waiting TEXT, trouble TEXT, pause INTEGER NOT NULL DEFAULT 0);
CREATE TABLE subscriptions (link INTEGER, area INTEGER, subscribed INTEGER NOT NULL, granted INTEGER NOT NULL,
                            PRIMARY KEY (link, area)) WITHOUT ROWID;
CREATE TABLE notes (link INTEGER, name TEXT, value BLOB NOT NULL, PRIMARY KEY (link, name)) WITHOUT ROWID;

-- Duplicate history. A message's key is that of its print, which may outlive it.
CREATE TABLE prints (message INTEGER PRIMARY KEY, area INTEGER NOT NULL, link INTEGER NOT NULL,
                     arrived INTEGER NOT NULL, print BLOB NOT NULL);
CREATE TABLE seen (hash INTEGER, message INTEGER, PRIMARY KEY (hash, message)) WITHOUT ROWID;
CREATE TABLE messages (key INTEGER PRIMARY KEY, area INTEGER NOT NULL, number INTEGER NOT NULL,
                       link INTEGER NOT NULL, packet INTEGER NOT NULL, arrived INTEGER NOT NULL,
                       record BLOB NOT NULL);
CREATE INDEX messages_by_number ON messages (area, number);
CREATE TABLE duplicates (key INTEGER PRIMARY KEY AUTOINCREMENT, original INTEGER NOT NULL, area INTEGER NOT NULL,
                         link INTEGER NOT NULL, packet INTEGER NOT NULL, arrived INTEGER NOT NULL,
                         record BLOB NOT NULL);

CREATE TABLE queue (key INTEGER PRIMARY KEY, link INTEGER NOT NULL, count INTEGER NOT NULL, entries BLOB NOT NULL);
CREATE INDEX queue_by_link ON queue (link, key, count);
CREATE TABLE packets (key INTEGER PRIMARY KEY AUTOINCREMENT, link INTEGER NOT NULL, outgoing INTEGER NOT NULL,
                      name TEXT NOT NULL, time INTEGER NOT NULL, bytes INTEGER NOT NULL, messages INTEGER NOT NULL,
                      duplicates INTEGER NOT NULL, held INTEGER NOT NULL,
                      claim TEXT,                                 -- incoming: the token in its claimed name
                      least INTEGER, most INTEGER, entries BLOB); -- outgoing: the messages in it
CREATE UNIQUE INDEX packets_by_claim ON packets (claim) WHERE claim IS NOT NULL;
CREATE TABLE staged (packet INTEGER PRIMARY KEY, link INTEGER NOT NULL, temporary TEXT NOT NULL,
                     destination TEXT NOT NULL, note BLOB NOT NULL);

CREATE TABLE held (key INTEGER PRIMARY KEY AUTOINCREMENT, file TEXT NOT NULL, name TEXT NOT NULL,
                   role TEXT NOT NULL, spool INTEGER NOT NULL, link INTEGER NOT NULL, sender TEXT NOT NULL,
                   time INTEGER NOT NULL, bytes INTEGER NOT NULL, messages INTEGER NOT NULL);
CREATE TABLE held_items (held INTEGER NOT NULL, reason TEXT NOT NULL, area TEXT NOT NULL, author TEXT NOT NULL,
                         subject TEXT NOT NULL, id TEXT NOT NULL);
CREATE INDEX held_items_by_file ON held_items (held);
CREATE TABLE discards (file TEXT PRIMARY KEY) WITHOUT ROWID;  -- in bad/, to be deleted

CREATE TABLE routes (address TEXT PRIMARY KEY, link INTEGER NOT NULL, route TEXT NOT NULL,
                     seen INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE aliases (alias TEXT PRIMARY KEY COLLATE NOCASE, name TEXT NOT NULL, address TEXT NOT NULL) WITHOUT ROWID;
)sql"};

std::size_t version_of(Database& database) {
    Rows facts = database.query(
        "SELECT user_version, application_id, (SELECT count(*) FROM sqlite_schema) FROM pragma_user_version, "
        "pragma_application_id");
    facts.next();
    const auto version = facts.get<std::size_t>(0);
    if (facts.get<std::int64_t>(1) != application_id && facts.get<int>(2) > 0) {
        throw core::UsageError(database.file().string() + " is not a qwkhub database; check paths.database");
    }
    if (version > steps.size()) {
        throw core::UsageError(
            fmt::format("{} has format version {}, from a newer qwkhub; this one reads up to {}. Upgrade qwkhub",
                        database.file().string(), version, steps.size()));
    }
    return version;
}

}  // namespace

void prepare_schema(Database& database) {
    const bool is_current = version_of(database) == steps.size();
    if (!is_current) database.script("PRAGMA page_size = 16384");
    database.script(
        "PRAGMA synchronous = FULL; PRAGMA secure_delete = OFF; PRAGMA cache_size = -8192;"
        "PRAGMA wal_autocheckpoint = 4096; PRAGMA journal_size_limit = 16777216");
    // Asked each time, since a restored backup is not in WAL mode. A refusal comes as a row, not as an error,
    // and a failure to commit the change comes after that row, so it is run to its end first.
    database.script("PRAGMA journal_mode = WAL");
    if (database.value<std::string>("PRAGMA journal_mode") != "wal")
        throw StoreError(database.file().string() + ": cannot start its write-ahead log; it must be on a local disk");
    if (is_current) return;
    database.script("BEGIN IMMEDIATE");
    for (std::size_t version = version_of(database); version < steps.size(); ++version)
        database.script(steps.at(version));
    database.script(
        fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}; COMMIT", application_id, steps.size())
            .c_str());
}

}  // namespace hub
