// What the hub knows, in one SQLite database. A commit is synced before it returns, and is the only point of truth.
#pragma once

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
    // For writing, which needs the hub's lock, it creates or migrates the database and enters new areas and links.
    // For reading it shows the same result, but changes nothing on disk.
    Store(const Config& config, Access access);

    // Undone unless committed.
    class Transaction {
    public:
        explicit Transaction(Store& store);
        Transaction(const Transaction&) = delete;
        Transaction& operator=(const Transaction&) = delete;
        ~Transaction();
        void commit();

    private:
        Store& store_;
        bool committed_ = false;
    };

    // While it lives, reads see one state of the store, and do not each take a lock.
    class Snapshot {
    public:
        explicit Snapshot(Store& store) : store_(store) { store_.database_.run("BEGIN"); }
        Snapshot(const Snapshot&) = delete;
        Snapshot& operator=(const Snapshot&) = delete;
        ~Snapshot() { store_.database_.roll_back(); }

    private:
        Store& store_;
    };

    // Takes in what other processes have changed, and what was undone.
    void refresh();
    // Syncs the last commit. A run that was killed may have left one that can be read but is not yet on the disk.
    void sync();

    Page search(const Search& wanted);
    // Whatever happens, `file` is the older backup or the whole new one. Only its owner can read it.
    // Throws UsageError if something other than a backup of this database has that name.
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
