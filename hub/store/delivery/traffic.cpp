#include "hub/store/delivery/traffic.hpp"

#include "hub/store/delivery/entries.hpp"

namespace hub {

std::vector<DayTraffic> traffic_per_day(Database& database, unsigned days, std::optional<LinkKey> link) {
    const core::Instant end = std::chrono::floor<core::Days>(core::now()) + core::Days(1);
    const core::Instant start = end - core::Days(days);
    std::vector<DayTraffic> traffic;
    for (core::Instant day = start; day < end; day += core::Days(1)) traffic.push_back({day});
    for (Rows rows = database.query(
             "SELECT (time - ?1) / 86400, outgoing, count(*), sum(messages), sum(bytes), sum(duplicates) FROM packets "
             "WHERE time >= ?1 AND time < ?2 AND link = coalesce(?3, link) GROUP BY 1, 2",
             start, end, link);
         rows.next();) {
        DayTraffic& day = traffic.at(rows.get<std::size_t>(0));
        const bool outgoing = rows.get<bool>(1);
        (outgoing ? day.packets_out : day.packets_in) = rows.get<std::uint64_t>(2);
        (outgoing ? day.messages_out : day.messages_in) = rows.get<std::uint64_t>(3);
        (outgoing ? day.bytes_out : day.bytes_in) = rows.get<std::uint64_t>(4);
        day.duplicates += rows.get<std::uint64_t>(5);
    }
    return traffic;
}

std::vector<PacketKey> recent_packets(Database& database, LinkKey link, std::uint64_t limit) {
    std::vector<PacketKey> keys;
    for (Rows rows = database.query("SELECT key FROM packets WHERE link = ? ORDER BY key DESC LIMIT ?", link, limit);
         rows.next();)
        keys.push_back(rows.get<PacketKey>(0));
    return keys;
}

std::map<AreaKey, AreaCount> area_counts(Database& database) {
    std::map<AreaKey, AreaCount> counts;
    for (Rows rows = database.query(
             "SELECT counted.area, total, arrived FROM (SELECT area, count(*) AS total, max(key) AS newest FROM "
             "messages GROUP BY area) AS counted JOIN messages ON key = newest");
         rows.next();)
        counts[rows.get<AreaKey>(0)] = {rows.get<std::uint64_t>(1), rows.get<core::Instant>(2)};
    return counts;
}

std::vector<CarryingPacket> packets_holding(Database& database, MessageKey message) {
    std::vector<CarryingPacket> carriers;
    for (Rows rows = database.query("SELECT key, entries, key NOT IN (SELECT packet FROM staged), link FROM packets "
                                    "WHERE ? BETWEEN least AND most "
                                    "ORDER BY key",
                                    message);
         rows.next();) {
        for (Entries::Reader reader(rows.view(1)); const auto entry = reader.next();) {
            if (entry->message == message)
                carriers.push_back({rows.get<PacketKey>(0), rows.get<LinkKey>(3), entry->is_rescan, rows.get<bool>(2)});
        }
    }
    return carriers;
}

std::optional<MessageInfo> remembered(Database& database, MessageKey message) {
    Rows row = database.query("SELECT area, link, arrived FROM prints WHERE message = ?", message);
    if (!row.next()) return std::nullopt;
    return MessageInfo{message, row.get<AreaKey>(0), {}, row.get<LinkKey>(1), PacketKey::none, row.get<core::Instant>(2)};
}

std::vector<std::pair<HeldKey, std::string>> held_with_id(Database& database, const core::Ids& id) {
    std::vector<std::pair<HeldKey, std::string>> found;
    for (Rows rows = database.query("SELECT held, reason FROM held_items WHERE id != '' AND id IN (?, ?) ORDER BY held",
                                    id.as_internet(), id.as_fido());
         rows.next();)
        found.emplace_back(rows.get<HeldKey>(0), rows.view(1));
    return found;
}

}  // namespace hub
