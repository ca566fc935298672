#include "hub/store/delivery/queue.hpp"

namespace hub {

void Queue::add(LinkKey link, Entry entry) {
    constexpr std::size_t max_row_bytes = 4000;
    Entries& entries = pending_[link];
    entries.add(entry);
    if (entries.bytes().size() < max_row_bytes) return;
    write(link, entries);
    entries = {};
}

std::uint64_t Queue::remove(LinkKey link, const std::function<std::optional<Outcome>(Entry)>& outcome_of) {
    const Entries all = of(link);
    Entries left;
    for (const Entry entry : all) {
        if (const auto outcome = outcome_of(entry))
            outcomes_.record(*outcome, entry);
        else
            left.add(entry);
    }
    if (left.size() != all.size()) rewrite(link, left);
    return all.size() - left.size();
}

void Queue::replace(LinkKey link, const Entries& left, std::uint64_t packed, const std::map<Outcome, Entries>& unsent) {
    std::uint64_t accounted = left.size() + packed;
    for (const auto& [outcome, entries] : unsent) {
        for (const Entry entry : entries) outcomes_.record(outcome, entry);
        accounted += entries.size();
    }
    const auto queued = database_.value<std::uint64_t>("SELECT sum(count) FROM queue WHERE link = ?", link).value_or(0);
    if (accounted != queued) throw std::logic_error("packing did not account for every queued message");
    if (left.size() != queued) rewrite(link, left);
}

void Queue::rewrite(LinkKey link, const Entries& entries) {
    database_.run("DELETE FROM queue WHERE link = ?", link);
    write(link, entries);
}

Entries Queue::of(LinkKey link) {
    flush();
    Entries all;
    for (Rows rows = database_.query("SELECT entries FROM queue WHERE link = ? ORDER BY key", link); rows.next();) {
        for (const Entry entry : Entries::Reader(rows.view(0))) all.add(entry);
    }
    return all;
}

std::map<LinkKey, std::uint64_t> Queue::sizes() {
    flush();
    std::map<LinkKey, std::uint64_t> found;
    for (Rows rows = database_.query("SELECT link, sum(count) FROM queue GROUP BY link"); rows.next();)
        found[rows.get<LinkKey>(0)] = rows.get<std::uint64_t>(1);
    return found;
}

void Queue::flush() {
    for (const auto& [link, entries] : pending_) write(link, entries);
    pending_.clear();
}

void Queue::write(LinkKey link, const Entries& entries) {
    if (!entries.empty())
        database_.run("INSERT INTO queue (link, count, entries) VALUES (?, ?, ?)", link, entries.size(),
                      Blob{entries.bytes()});
}

}  // namespace hub
