#include "hub/store/links/link_table.hpp"

namespace hub {

void LinkTable::enter(std::vector<Link>& links) {
    for (Link& link : links) {
        const std::string address = link.has_fido_address() ? link.fido_address().str_with_domain() : "";
        if (database_.value<std::string>("SELECT address FROM links WHERE name = ?", link.name.str()) != address) {
            if (!database_.in_transaction()) database_.begin_change_of("links");
            if (!find(link.name))
                database_.run("INSERT INTO links (name, added) VALUES (?, ?)", link.name.str(), core::now());
            database_.run("UPDATE links SET address = ? WHERE name = ?", address, link.name.str());
        }
        link.key = find(link.name).value();
    }
    if (database_.in_transaction()) database_.script("COMMIT");
}

std::optional<LinkKey> LinkTable::find(const core::LinkName& name) {
    return database_.value<LinkKey>("SELECT key FROM links WHERE name = ?", name.str());
}

std::optional<std::string> LinkTable::name_of(LinkKey link) {
    return database_.value<std::string>("SELECT name FROM links WHERE key = ?", link);
}

std::optional<core::FidoAddress> LinkTable::last_address_of(LinkKey link) {
    return core::FidoAddress::parse(
        database_.value<std::string>("SELECT address FROM links WHERE key = ?", link).value_or(""));
}

void LinkTable::remove(LinkKey link) {
    for (const char* statement : {"DELETE FROM subscriptions WHERE link = ?", "DELETE FROM notes WHERE link = ?",
                                  "DELETE FROM routes WHERE link = ?", "DELETE FROM selections WHERE link = ?",
                                  "DELETE FROM file_requests WHERE link = ?", "DELETE FROM wanted_whole WHERE link = ?",
                                  "DELETE FROM obeyed_commands WHERE link = ?", "DELETE FROM staged WHERE link = ?"})
        database_.run(statement, link);
    database_.run(
        "UPDATE links SET heard = NULL, packed = NULL, collected = NULL, waiting = NULL, trouble = NULL, pause = 0, "
        "packet_due = 0 WHERE key = ?",
        link);
}

void LinkTable::mark_added(LinkKey link) {
    database_.run("UPDATE links SET added = ? WHERE key = ?", core::now(), link);
}

Overrides LinkTable::overrides() {
    Overrides found;
    for (Rows rows = database_.query("SELECT link, area, subscribed, granted FROM subscriptions"); rows.next();)
        found[{rows.get<LinkKey>(0), rows.get<AreaKey>(1)}] = {rows.get<bool>(2), rows.get<bool>(3)};
    return found;
}

void LinkTable::set_override(LinkKey link, AreaKey area, const std::optional<Override>& entry) {
    database_.run("DELETE FROM subscriptions WHERE link = ? AND area = ?", link, area);
    if (entry)
        database_.run("INSERT INTO subscriptions VALUES (?, ?, ?, ?)", link, area, entry->subscribed, entry->granted);
}

std::map<LinkKey, Pause> LinkTable::pauses() {
    std::map<LinkKey, Pause> found;
    for (Rows rows = database_.query("SELECT key, pause FROM links WHERE pause"); rows.next();)
        found[rows.get<LinkKey>(0)] = rows.get<Pause>(1);
    return found;
}

void LinkTable::set_pause(LinkKey link, Pause pause) {
    database_.run("UPDATE links SET pause = ? WHERE key = ?", pause, link);
}

std::map<LinkKey, LinkActivity> LinkTable::activity() {
    std::map<LinkKey, LinkActivity> found;
    for (Rows rows = database_.query("SELECT key, added, heard, packed, collected, waiting, trouble FROM links");
         rows.next();) {
        const auto waiting = rows.maybe<core::Path>(5);
        found[rows.get<LinkKey>(0)] = {rows.get<core::Instant>(1),
                                       rows.maybe<core::Instant>(2),
                                       rows.maybe<core::Instant>(3),
                                       rows.maybe<core::Instant>(4),
                                       waiting ? std::optional(paths_.from_stored(*waiting)) : std::nullopt,
                                       rows.maybe<std::string>(6)};
    }
    return found;
}

bool LinkTable::was_packed(LinkKey link) {
    return database_.value<core::Instant>("SELECT packed FROM links WHERE key = ?", link).has_value();
}

void LinkTable::mark_heard(LinkKey link) {
    database_.run("UPDATE links SET heard = ? WHERE key = ?", core::now(), link);
}

void LinkTable::mark_packed(LinkKey link, const core::Path& packet) {
    database_.run("UPDATE links SET packed = ?, waiting = ? WHERE key = ?", core::now(), paths_.to_stored(packet),
                  link);
}

void LinkTable::mark_collected(LinkKey link) {
    database_.run("UPDATE links SET collected = ?, waiting = NULL WHERE key = ?", core::now(), link);
}

void LinkTable::set_trouble(LinkKey link, const std::optional<std::string>& trouble) {
    database_.run("UPDATE links SET trouble = ?1 WHERE key = ?2 AND trouble IS NOT ?1", trouble, link);
}

}  // namespace hub
