#include "hub/store/delivery/held_files.hpp"

namespace hub {

HeldKey HeldFiles::put(const HeldFile& held) {
    const auto given = held.key == HeldKey{} ? std::nullopt : std::optional(held.key);
    database_.run("INSERT OR REPLACE INTO held VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", given, held.file, held.name,
                  held.role, held.spool, held.link, held.sender, held.time, held.bytes, held.messages);
    const auto key = HeldKey{database_.last_row()};
    database_.run("DELETE FROM held_items WHERE held = ?", key);
    for (const HeldItem& item : held.items)
        database_.run("INSERT INTO held_items VALUES (?, ?, ?, ?, ?, ?)", key, item.reason, item.area, item.author,
                      item.subject, item.id);
    return key;
}

void HeldFiles::remove(const HeldFile& held) {
    database_.run("DELETE FROM held_items WHERE held = ?", held.key);
    database_.run("DELETE FROM held WHERE key = ?", held.key);
    database_.run("INSERT OR IGNORE INTO discards VALUES (?)", held.file);
}

std::vector<HeldKey> HeldFiles::keys() {
    return database_.column<HeldKey>("SELECT key FROM held ORDER BY key");
}

std::optional<HeldFile> HeldFiles::find(HeldKey key) {
    Rows row = database_.query(
        "SELECT file, name, role, spool, link, sender, time, bytes, messages FROM held WHERE key = ?", key);
    if (!row.next()) return std::nullopt;
    HeldFile held{key,
                  row.get<std::string>(0),
                  row.get<std::string>(1),
                  row.get<std::string>(2),
                  row.get<LinkKey>(3),
                  row.get<LinkKey>(4),
                  row.get<std::string>(5),
                  row.get<core::Instant>(6),
                  row.get<std::uint64_t>(7),
                  row.get<std::uint64_t>(8)};
    for (Rows rows = database_.query(
             "SELECT reason, area, author, subject, id FROM held_items WHERE held = ? ORDER BY rowid", key);
         rows.next();) {
        held.items.push_back({rows.get<std::string>(0), rows.get<std::string>(1), rows.get<std::string>(2),
                              rows.get<std::string>(3), rows.get<std::string>(4)});
    }
    return held;
}

std::vector<std::string> HeldFiles::discards() {
    return database_.column<std::string>("SELECT file FROM discards");
}

void HeldFiles::clear_discards() {
    database_.run("DELETE FROM discards");
}

std::vector<std::pair<HeldKey, std::string>> HeldFiles::with_id(const core::Ids& id) {
    std::vector<std::pair<HeldKey, std::string>> found;
    for (Rows rows =
             database_.query("SELECT held, reason FROM held_items WHERE id != '' AND id IN (?, ?) ORDER BY held",
                             id.as_internet(), id.as_fido());
         rows.next();)
        found.emplace_back(rows.get<HeldKey>(0), rows.view(1));
    return found;
}

}  // namespace hub
