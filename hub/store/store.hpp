// What the hub knows, in one SQLite database. A commit is synced before it returns, and is the only point of truth.
#pragma once

#include "hub/store/links/link_table.hpp"
#include "hub/store/delivery/held_files.hpp"
#include "hub/store/links/link_requests.hpp"
#include "hub/store/mail/messages.hpp"
#include "hub/store/links/notes.hpp"
#include "hub/store/delivery/packets.hpp"
#include "hub/store/mail/history.hpp"
#include "hub/store/delivery/queue.hpp"
#include "hub/roster.hpp"
#include "hub/store/links/routes.hpp"

namespace hub {

class Store {
public:
    // Creates or migrates the database. `config` outlives the store.
    explicit Store(const Config& config);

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
        explicit Snapshot(Store& store) : store_(store) { store_.database.run("BEGIN"); }
        Snapshot(const Snapshot&) = delete;
        Snapshot& operator=(const Snapshot&) = delete;
        ~Snapshot() { store_.database.undo(); }

    private:
        Store& store_;
    };

    // Takes in what other processes have changed, and what was undone.
    void refresh();
    // A dead run's last commit can be visible yet never synced. This makes it durable before files follow it.
    void sync();

    Database database;  // to give to the functions of hub/, which alone run SQL

private:
    std::optional<std::int64_t> data_version_;  // read before the roster is

public:
    Roster roster;
    History history{database};
    Messages messages{database, history};
    Outcomes outcomes{database};
    Queue queue{database, outcomes};
    Packets packets;
    HeldFiles held{database};
    Notes notes{database};
    LinkRequests requests{database};
    Routes routes{database};
    Activity activity;
};

}  // namespace hub
