// The hub's state, in one SQLite database. A change counts only once committed; a commit is synced before it returns.
#pragma once

#include <thread>

#include "hub/roster.hpp"
#include "hub/store/delivery/held_files.hpp"
#include "hub/store/delivery/packets.hpp"
#include "hub/store/delivery/queue.hpp"
#include "hub/store/links/link_requests.hpp"
#include "hub/store/links/notes.hpp"
#include "hub/store/links/routes.hpp"
#include "hub/store/mail/duplicates.hpp"
#include "hub/store/mail/expiry.hpp"

namespace hub {

class Store {
public:
    // Access::write needs the hub's lock. It creates or migrates the database, and adds new areas and links.
    // Access::read does the same on temporary copies, so it sees the same state but changes nothing on disk.
    Store(const Config& config, Access access);

    // Undone unless committed.
    class Transaction : boost::noncopyable {
    public:
        explicit Transaction(Store& store);
        ~Transaction();
        void commit();

    private:
        Store& store_;
        bool committed_ = false;
    };

    // While it lives, reads see one state of the store, and do not each take a lock.
    class Snapshot : boost::noncopyable {
    public:
        explicit Snapshot(Store& store) : store_(store) { store_.database_.run("BEGIN"); }
        ~Snapshot() { store_.database_.roll_back(); }

    private:
        Store& store_;
    };

    // Reloads the cached roster and notes after another process has committed, or after a rollback.
    void refresh();
    // Syncs the last commit. A run that was killed may have left one that can be read but is not yet on the disk.
    void sync();
    // Copies a long write-ahead log into the database while the caller goes on. If that fails, SQLite does it later.
    [[nodiscard]] std::jthread checkpoint_in_background() const;

    Page search(const Search& wanted);
    // Replaces `file` atomically with a new backup, which only its owner can read.
    // Throws UsageError if `file` exists and is not a backup of this database.
    void back_up(const core::Path& file);
    // Gives free pages back to the file system. Outside a transaction; it needs room for two more copies.
    void compact() { database_.script("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)"); }
    // The first few faults, a line each; none if the store is sound.
    std::vector<std::string> find_damage();
    [[noreturn]] void fail_damaged(std::string_view cause) const { database_.fail_damaged(cause); }

private:
    Database database_;
    std::optional<std::int64_t> data_version_;  // changes when another process commits

public:
    AreaTable areas{database_};
    LinkTable links;
    Roster roster;
    History history{database_};
    Messages messages{database_, history};
    Duplicates duplicates{database_};
    Outcomes outcomes{database_};
    Queue queue{database_, outcomes};
    Packets packets;
    HeldFiles held{database_};
    Notes notes{database_};
    LinkRequests requests{database_};
    Routes routes{database_};
    Expiry expiry{database_};
};

}  // namespace hub
