#include "hub/store/database/schema.hpp"

#include <fmt/format.h>

#include <array>

namespace hub {
namespace {

constexpr std::int64_t application_id = 0x51574B48;  // "QWKH"

// Step N makes version N+1 from version N. A released step never changes.
// Times are Unix seconds. Link 0 is the hub itself, and area 0 is netmail. A "print" is a HistoryEntry.
constexpr std::array<const char*, 2> steps{R"sql(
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
)sql",
                                           R"sql(
-- declared: the configuration has had the area, and the sysop has not removed it. restricted: as it was last declared,
-- which is assumed where it is not known. closed_through: the last number of the mail that it had before it was
-- removed as a restricted area.
ALTER TABLE areas ADD COLUMN declared INTEGER NOT NULL DEFAULT 0;
ALTER TABLE areas ADD COLUMN restricted INTEGER NOT NULL DEFAULT 0;
ALTER TABLE areas ADD COLUMN closed_through INTEGER NOT NULL DEFAULT 0;
UPDATE areas SET declared = EXISTS (SELECT 1 FROM notes WHERE link = 0 AND name = 'declared area ' || key),
                 restricted = NOT created AND key IN (SELECT area FROM numbers);

-- address: a Fido link's, as it was last declared.
ALTER TABLE links ADD COLUMN address TEXT;
ALTER TABLE links ADD COLUMN packet_due INTEGER NOT NULL DEFAULT 0;
UPDATE links SET packet_due = key IN (SELECT link FROM notes WHERE name = 'due');

CREATE TABLE outcomes (key INTEGER PRIMARY KEY, link INTEGER NOT NULL, kind INTEGER NOT NULL,
                       was_queued INTEGER NOT NULL, new_link INTEGER NOT NULL, time INTEGER NOT NULL,
                       count INTEGER NOT NULL, least INTEGER NOT NULL, most INTEGER NOT NULL,
                       reason TEXT NOT NULL, entries BLOB NOT NULL);
CREATE INDEX outcomes_unsent ON outcomes (time) WHERE was_queued OR kind;

-- holder: who had the link when the packet was written. waiting: where a published packet lies until it is collected.
ALTER TABLE packets ADD COLUMN holder TEXT;
ALTER TABLE packets ADD COLUMN waiting TEXT;
ALTER TABLE packets ADD COLUMN collected INTEGER;
-- Version 1 knew the place of a link's last packet only, and the time of its last collection.
UPDATE packets SET waiting = (SELECT rtrim(links.waiting, replace(links.waiting, '/', '')) || packets.name FROM links
                              WHERE links.key = link AND links.name != '(group)' AND time >= coalesce(links.collected, 0))
    WHERE key IN (SELECT max(key) FROM packets WHERE outgoing AND key NOT IN (SELECT packet FROM staged)
                  GROUP BY link, name);
UPDATE packets SET collected = (SELECT max(time, coalesce(links.collected, links.packed)) FROM links
                                WHERE links.key = link AND links.name != '(group)')
    WHERE outgoing AND waiting IS NULL AND key NOT IN (SELECT packet FROM staged);
CREATE INDEX packets_waiting ON packets (link, key) WHERE waiting IS NOT NULL;

-- Each link's claim is kept, so that one link cannot displace another's.
CREATE TABLE routes_by_link (address TEXT, link INTEGER, route TEXT NOT NULL, seen INTEGER NOT NULL,
                             PRIMARY KEY (address, link)) WITHOUT ROWID;
INSERT INTO routes_by_link SELECT address, link, route, seen FROM routes;
DROP TABLE routes;
ALTER TABLE routes_by_link RENAME TO routes;
ALTER TABLE aliases ADD COLUMN used INTEGER NOT NULL DEFAULT 0;
UPDATE aliases SET used = CAST(strftime('%s', 'now') AS INTEGER);

CREATE TABLE selections (link INTEGER, area INTEGER, selection INTEGER NOT NULL, PRIMARY KEY (link, area)) WITHOUT ROWID;
INSERT INTO selections SELECT link, CAST(substr(name, 10) AS INTEGER), iif(CAST(value AS TEXT) = 'yours', 1, 2)
    FROM notes WHERE name GLOB 'qwk.only.*';
CREATE TABLE file_requests (link INTEGER, name TEXT, save_as TEXT NOT NULL, PRIMARY KEY (link, name)) WITHOUT ROWID;
INSERT INTO file_requests SELECT link, substr(name, 13), substr(name, 13) FROM notes WHERE name GLOB 'qwk.request.*';
INSERT OR REPLACE INTO file_requests SELECT link, substr(name, 10), CAST(value AS TEXT)
    FROM notes WHERE name GLOB 'soup.get:*';
CREATE TABLE wanted_whole (link INTEGER, message INTEGER, PRIMARY KEY (link, message)) WITHOUT ROWID;
INSERT INTO wanted_whole SELECT link, CAST(substr(name, 13) AS INTEGER) FROM notes WHERE name GLOB 'soup.sendme:*';
CREATE TABLE obeyed_commands (link INTEGER, hash TEXT, PRIMARY KEY (link, hash)) WITHOUT ROWID;
INSERT INTO obeyed_commands SELECT link, substr(name, 13) FROM notes WHERE name GLOB 'soup.obeyed:*';
CREATE TABLE due_receipts (message INTEGER PRIMARY KEY, packed INTEGER NOT NULL);
INSERT INTO due_receipts SELECT CAST(substr(name, 13) AS INTEGER), CAST(strftime('%s', CAST(value AS TEXT), 'utc') AS INTEGER)
    FROM notes WHERE link = 0 AND name GLOB 'qwk.receipt.*';
INSERT INTO notes SELECT link, 'soup.commands', CAST(group_concat(CAST(value AS TEXT), '') AS BLOB)
    FROM (SELECT link, value FROM notes WHERE name GLOB 'soup.commands:*' ORDER BY link, name) GROUP BY link;
DELETE FROM notes WHERE link = 0 OR name = 'due' OR name GLOB 'qwk.only.*' OR name GLOB 'qwk.request.*'
    OR name GLOB 'soup.*:*';

-- One row, which a run changes to force a sync.
CREATE TABLE syncs (count INTEGER NOT NULL);
INSERT INTO syncs VALUES (0);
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

bool needs_migration(const core::Path& file) {
    Database database(file, Access::read);
    const std::size_t version = version_of(database);
    return version > 0 && version < steps.size();
}

Database& prepare_schema(Database& database) {
    const bool is_current = version_of(database) == steps.size();
    const bool is_writer = database.access() == Access::write;
    if (!is_current && !is_writer) database.switch_to_copy();
    if (!is_current) database.script("PRAGMA page_size = 16384");
    database.script(
        "PRAGMA synchronous = FULL; PRAGMA secure_delete = OFF; PRAGMA cache_size = -8192;"
        "PRAGMA wal_autocheckpoint = 4096; PRAGMA journal_size_limit = 16777216");
    if (is_writer) database.start_write_ahead_log();
    if (is_current) return database;
    database.script("BEGIN IMMEDIATE");
    for (std::size_t version = version_of(database); version < steps.size(); ++version)
        database.script(steps.at(version));
    database.script(
        fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}; COMMIT", application_id, steps.size())
            .c_str());
    return database;
}

}  // namespace hub
