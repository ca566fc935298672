#include "hub/store/links/removal.hpp"

namespace hub {

std::optional<LinkKey> known_link(Database& database, const core::LinkName& name) {
    return database.value<LinkKey>("SELECT key FROM links WHERE name = ?", name.str());
}

std::optional<AreaKey> known_area(Database& database, const core::AreaTag& tag) {
    return database.value<AreaKey>("SELECT key FROM areas WHERE tag = ?", tag.str());
}

std::optional<core::FidoAddress> last_address_of(Database& database, LinkKey link) {
    return core::FidoAddress::parse(
        database.value<std::string>("SELECT address FROM links WHERE key = ?", link).value_or(""));
}

void forget_link(Database& database, LinkKey link) {
    for (const char* statement : {"DELETE FROM subscriptions WHERE link = ?", "DELETE FROM notes WHERE link = ?",
                                  "DELETE FROM routes WHERE link = ?", "DELETE FROM selections WHERE link = ?",
                                  "DELETE FROM file_requests WHERE link = ?", "DELETE FROM wanted_whole WHERE link = ?",
                                  "DELETE FROM obeyed_commands WHERE link = ?", "DELETE FROM staged WHERE link = ?"})
        database.run(statement, link);
    database.run(
        "UPDATE links SET heard = NULL, packed = NULL, collected = NULL, waiting = NULL, trouble = NULL, pause = 0, "
        "packet_due = 0 WHERE key = ?",
        link);
}

void forget_area(Database& database, AreaKey area) {
    database.run("DELETE FROM subscriptions WHERE area = ?", area);
    database.run("DELETE FROM selections WHERE area = ?", area);
    database.run("UPDATE areas SET created = 0, declared = 0 WHERE key = ?", area);
}

void restart_link(Database& database, LinkKey link) {
    database.run("UPDATE links SET added = ? WHERE key = ?", core::now(), link);
}

}  // namespace hub
