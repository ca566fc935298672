#include "hub/store/links/link_requests.hpp"

namespace hub {

void LinkRequests::set_packet_due(LinkKey link, bool is_due) {
    database_.run("UPDATE links SET packet_due = ?1 WHERE key = ?2 AND packet_due != ?1", is_due, link);
}

std::vector<LinkKey> LinkRequests::with_packet_due() {
    return database_.column<LinkKey>("SELECT key FROM links WHERE packet_due");
}

core::Selection LinkRequests::selection(LinkKey link, AreaKey area) {
    return database_.value<core::Selection>("SELECT selection FROM selections WHERE link = ? AND area = ?", link, area)
        .value_or(core::Selection::all);
}

void LinkRequests::select(LinkKey link, AreaKey area, core::Selection selection) {
    if (selection == core::Selection::all)
        database_.run("DELETE FROM selections WHERE link = ? AND area = ?", link, area);
    else
        database_.run("INSERT OR REPLACE INTO selections VALUES (?, ?, ?)", link, area, selection);
}

std::map<std::string, std::string> LinkRequests::files(LinkKey link) {
    std::map<std::string, std::string> found;
    for (Rows rows = database_.query("SELECT name, save_as FROM file_requests WHERE link = ?", link); rows.next();)
        found.emplace(rows.view(0), rows.view(1));
    return found;
}

void LinkRequests::add_file(LinkKey link, std::string_view name, std::string_view save_as) {
    database_.run("INSERT OR REPLACE INTO file_requests VALUES (?, ?, ?)", link, name, save_as);
    set_packet_due(link, true);
}

void LinkRequests::clear_files(LinkKey link) {
    database_.run("DELETE FROM file_requests WHERE link = ?", link);
}

std::set<MessageKey> LinkRequests::wanted_whole(LinkKey link) {
    const auto keys = database_.column<MessageKey>("SELECT message FROM wanted_whole WHERE link = ?", link);
    return {keys.begin(), keys.end()};
}

void LinkRequests::set_wanted_whole(LinkKey link, MessageKey message, bool is_wanted) {
    database_.run(is_wanted ? "INSERT OR IGNORE INTO wanted_whole VALUES (?, ?)"
                            : "DELETE FROM wanted_whole WHERE link = ? AND message = ?",
                  link, message);
}

bool LinkRequests::was_obeyed(LinkKey link, std::string_view commands_hash) {
    return database_.value<int>("SELECT 1 FROM obeyed_commands WHERE link = ? AND hash = ?", link, commands_hash)
        .has_value();
}

void LinkRequests::set_obeyed(LinkKey link, std::string_view commands_hash, bool was_obeyed) {
    database_.run(was_obeyed ? "INSERT OR IGNORE INTO obeyed_commands VALUES (?, ?)"
                             : "DELETE FROM obeyed_commands WHERE link = ? AND hash = ?",
                  link, commands_hash);
}

std::map<MessageKey, core::Instant> LinkRequests::due_receipts() {
    std::map<MessageKey, core::Instant> due;
    for (Rows rows = database_.query("SELECT message, packed FROM due_receipts"); rows.next();)
        due.emplace(rows.get<MessageKey>(0), rows.get<core::Instant>(1));
    return due;
}

void LinkRequests::add_due_receipt(MessageKey message) {
    database_.run("INSERT OR REPLACE INTO due_receipts VALUES (?, ?)", message, core::now());
}

void LinkRequests::clear_due_receipts() {
    database_.run("DELETE FROM due_receipts");
}

}  // namespace hub
