// Store::find_damage: reads the whole store.

#include <fmt/format.h>

#include "hub/store/delivery/entries.hpp"
#include "hub/store/mail/message_record.hpp"
#include "hub/store/store.hpp"

namespace hub {

std::vector<std::string> Store::find_damage() {
    constexpr std::size_t most_faults = 5;
    std::vector<std::string> faults;
    for (Rows rows = database_.query("PRAGMA integrity_check(5)"); rows.next();) {
        if (rows.view(0) != "ok") faults.push_back(core::one_line(rows.view(0)));
    }
    if (!faults.empty()) return faults;

    Envelope envelope;
    core::Message message;
    for (Rows rows = database_.query("SELECT key, record FROM messages"); faults.size() < most_faults && rows.next();) {
        if (!decode_record(rows.view(1), envelope, message))
            faults.push_back(fmt::format("message {} cannot be read", rows.get<std::int64_t>(0)));
    }
    // The open query holds one snapshot for the inner ones too, so a toss or an expiry meanwhile cannot mislead.
    for (Rows rows = database_.query("SELECT entries, name FROM queue JOIN links ON links.key = link"); rows.next();) {
        for (Entries::Reader reader(rows.view(0)); const auto entry = reader.next();) {
            if (faults.size() < most_faults &&
                !database_.value<int>("SELECT 1 FROM messages WHERE key = ?", entry->message))
                faults.push_back(
                    fmt::format("message {}, queued for {}, is missing", raw(entry->message), rows.view(1)));
        }
    }
    return faults;
}

}  // namespace hub
