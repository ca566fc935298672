#include "hub/store/links/link_table.hpp"

namespace hub {

std::map<LinkKey, LinkActivity> Activity::all() {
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

bool Activity::was_packed(LinkKey link) {
    return database_.value<core::Instant>("SELECT packed FROM links WHERE key = ?", link).has_value();
}

void Activity::heard(LinkKey link) {
    database_.run("UPDATE links SET heard = ? WHERE key = ?", core::now(), link);
}

void Activity::packed(LinkKey link, const core::Path& packet) {
    database_.run("UPDATE links SET packed = ?, waiting = ? WHERE key = ?", core::now(), paths_.to_stored(packet), link);
}

void Activity::collected(LinkKey link) {
    database_.run("UPDATE links SET collected = ?, waiting = NULL WHERE key = ?", core::now(), link);
}

void Activity::set_trouble(LinkKey link, const std::optional<std::string>& trouble) {
    database_.run("UPDATE links SET trouble = ?1 WHERE key = ?2 AND trouble IS NOT ?1", trouble, link);
}

}  // namespace hub
