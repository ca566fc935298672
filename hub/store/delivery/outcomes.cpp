#include "hub/store/delivery/outcomes.hpp"

#include <array>

namespace hub {

std::string_view to_string(OutcomeKind kind) {
    constexpr std::array<std::string_view, 3> names{"withheld", "rerouted", "bounced"};
    return names.at(static_cast<std::size_t>(kind));
}

std::vector<RecordedOutcome> Outcomes::of(MessageKey message) {
    flush();
    std::vector<RecordedOutcome> found;
    for (Rows rows = database_.query("SELECT link, kind, reason, was_queued, new_link, time, entries FROM outcomes "
                                     "WHERE ? BETWEEN least AND most ORDER BY key",
                                     message);
         rows.next();) {
        for (const Entry entry : Entries::Reader(rows.view(6))) {
            if (entry.message != message) continue;
            found.push_back({{rows.get<LinkKey>(0), rows.get<OutcomeKind>(1), rows.get<std::string>(2),
                              rows.get<bool>(3), rows.get<LinkKey>(4)},
                             rows.get<core::Instant>(5),
                             entry.is_rescan});
        }
    }
    return found;
}

std::vector<OutcomeCount> Outcomes::unsent_since(core::Instant time) {
    std::vector<OutcomeCount> counts;
    for (Rows rows = database_.query("SELECT link, kind, reason, sum(count) FROM outcomes WHERE (was_queued OR kind) "
                                     "AND time >= ? GROUP BY 1, 2, 3 ORDER BY max(key)",
                                     time);
         rows.next();) {
        counts.push_back(
            {rows.get<LinkKey>(0), rows.get<OutcomeKind>(1), rows.get<std::string>(2), rows.get<std::uint64_t>(3)});
    }
    return counts;
}

bool Outcomes::has(MessageKey message, OutcomeKind kind, LinkKey new_link) {
    for (Rows rows =
             database_.query("SELECT entries FROM outcomes INDEXED BY outcomes_unsent WHERE (was_queued OR kind) AND "
                             "kind = ? AND new_link = ? AND ? BETWEEN least AND most",
                             kind, new_link, message);
         rows.next();) {
        for (const Entry entry : Entries::Reader(rows.view(0))) {
            if (entry.message == message) return true;
        }
    }
    return false;
}

void Outcomes::flush() {
    for (const auto& [outcome, entries] : pending_) {
        database_.run(
            "INSERT INTO outcomes (link, kind, was_queued, new_link, time, count, least, most, reason, entries) "
            "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            outcome.link, outcome.kind, outcome.was_queued, outcome.new_link, core::now(), entries.size(),
            entries.least(), entries.most(), outcome.reason, Blob{entries.bytes()});
    }
    pending_.clear();
}

}  // namespace hub
