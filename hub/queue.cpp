#include "hub/queue.hpp"

namespace hub {

void Queue::add(LinkKey link, Entry entry) {
    constexpr std::size_t stretch_bytes = 4000;
    Entries& entries = pending_[link];
    entries.add(entry);
    if (entries.bytes().size() < stretch_bytes) return;
    write(link, entries);
    entries = {};
}

void Queue::replace(LinkKey link, const Entries& entries) {
    pending_.erase(link);
    database_.run("DELETE FROM queue WHERE link = ?", link);
    write(link, entries);
}

Entries Queue::of(LinkKey link) {
    flush();
    Entries all;
    for (Rows rows = database_.query("SELECT entries FROM queue WHERE link = ? ORDER BY key", link); rows.next();) {
        Entries::Reader reader(rows.view(0));
        while (const auto entry = reader.next()) all.add(*entry);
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
