#include "hub/removal.hpp"

namespace hub {

std::optional<LinkKey> known_link(Database& database, const core::LinkName& name) {
    return database.value<LinkKey>("SELECT key FROM links WHERE name = ?", name.str());
}

std::optional<AreaKey> known_area(Database& database, const core::AreaTag& tag) {
    return database.value<AreaKey>("SELECT key FROM areas WHERE tag = ?", tag.str());
}

void forget_link(Database& database, LinkKey link) {
    database.run("DELETE FROM queue WHERE link = ?", link);
    database.run("DELETE FROM subscriptions WHERE link = ?", link);
    database.run("DELETE FROM notes WHERE link = ?", link);
    database.run("DELETE FROM routes WHERE link = ?", link);
    database.run("DELETE FROM packets WHERE key IN (SELECT packet FROM staged WHERE link = ?)", link);
    database.run("DELETE FROM staged WHERE link = ?", link);
    database.run(
        "UPDATE links SET heard = NULL, packed = NULL, collected = NULL, waiting = NULL, trouble = NULL, pause = 0 "
        "WHERE key = ?",
        link);
}

void forget_area(Database& database, AreaKey area) {
    database.run("DELETE FROM subscriptions WHERE area = ?", area);
    database.run("DELETE FROM notes WHERE link = 0 AND name = 'declared area ' || ?", area);
    database.run("UPDATE areas SET created = 0 WHERE key = ?", area);
}

void restart_link(Database& database, LinkKey link) {
    database.run("UPDATE links SET added = ? WHERE key = ?", core::now(), link);
}

}  // namespace hub
