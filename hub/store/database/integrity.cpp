// Store::find_damage: reads the whole store.

#include <fmt/format.h>

#include "hub/store/delivery/entries.hpp"
#include "hub/store/mail/message_record.hpp"
#include "hub/store/store.hpp"

namespace hub {

std::vector<std::string> Store::find_damage() {
    constexpr std::size_t max_faults = 5;
    std::vector<std::string> faults;
    for (Rows rows = database_.query("PRAGMA integrity_check(5)"); rows.next();) {
        if (rows.view(0) != "ok") faults.push_back(core::one_line(rows.view(0)));
    }
    if (!faults.empty()) return faults;

    Envelope envelope;
    core::Message message;
    for (Rows rows = database_.query("SELECT key, record FROM messages"); faults.size() < max_faults && rows.next();) {
        if (!decode_record(rows.view(1), envelope, message))
            faults.push_back(fmt::format("message {} cannot be read", rows.get<std::int64_t>(0)));
    }
    // The outer query keeps a read transaction open, so a concurrent toss or expiry cannot cause a false fault.
    for (Rows rows = database_.query("SELECT entries, name FROM queue JOIN links ON links.key = link"); rows.next();) {
        for (const Entry entry : Entries::Reader(rows.view(0))) {
            if (faults.size() < max_faults &&
                !database_.value<int>("SELECT 1 FROM messages WHERE key = ?", entry.message))
                faults.push_back(
                    fmt::format("message {}, queued for {}, is missing", raw(entry.message), rows.view(1)));
        }
    }
    return faults;
}

}  // namespace hub
