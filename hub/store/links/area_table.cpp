#include "hub/store/links/area_table.hpp"

#include <map>
#include <set>

namespace hub {
namespace {

struct KnownArea {
    AreaKey key;
    std::optional<core::Conference> conference;
    bool created;
    bool declared;
    bool restricted;
    MessageNumber closed_through;
};

std::map<core::AreaTag, KnownArea> known_areas(Database& database) {
    std::map<core::AreaTag, KnownArea> known;
    for (Rows rows =
             database.query("SELECT tag, key, conference, created, declared, restricted, closed_through FROM areas");
         rows.next();) {
        known.emplace(rows.get<core::AreaTag>(0),
                      KnownArea{rows.get<AreaKey>(1), rows.maybe<core::Conference>(2), rows.get<bool>(3),
                                rows.get<bool>(4), rows.get<bool>(5), rows.get<MessageNumber>(6)});
    }
    return known;
}

// Hands out the lowest numbers that no area has, a removed one included.
class FreeConferences {
public:
    explicit FreeConferences(Database& database) {
        for (Rows rows = database.query("SELECT conference FROM areas WHERE conference IS NOT NULL"); rows.next();)
            used_.insert(rows.get<std::uint32_t>(0));
    }
    core::Conference take() {
        while (used_.contains(++last_)) continue;
        if (last_ > UINT16_MAX) throw core::BadInput("all 65,535 conference numbers are in use");
        return core::Conference(last_);
    }

private:
    std::set<std::uint32_t> used_;
    std::uint32_t last_ = 0;
};

// Copies each area's key and numbers from the store. Returns false, and copies nothing, if the store is out of date.
bool load_if_up_to_date(Database& database, std::vector<Area>& areas) {
    const auto known = known_areas(database);
    const auto is_up_to_date = [&](const Area& area) {
        const auto found = known.find(area.tag);
        return found != known.end() && !found->second.created && found->second.declared &&
               found->second.restricted == area.restricted && found->second.conference &&
               (!area.conference || area.conference == found->second.conference);
    };
    if (!std::all_of(areas.begin(), areas.end(), is_up_to_date)) return false;
    for (Area& area : areas) {
        area.key = known.at(area.tag).key;
        area.conference = known.at(area.tag).conference;
        area.closed_through = known.at(area.tag).closed_through;
    }
    return true;
}

void check_no_number_is_taken(Database& database, const std::vector<Area>& areas) {
    std::map<core::AreaTag, const Area*> by_tag;
    std::map<core::Conference, const Area*> by_number;
    for (const Area& area : areas) {
        by_tag[area.tag] = &area;
        if (area.conference) by_number[*area.conference] = &area;
    }
    for (const auto& [tag, known] : known_areas(database)) {
        const bool keeps_it = by_tag.contains(tag) ? !by_tag[tag]->conference : known.created;
        if (!keeps_it || !known.conference || !by_number.contains(*known.conference)) continue;
        throw core::UsageError(
            fmt::format("{}: areas.conference: {} was assigned to {}, and links know it so; choose another number, or "
                        "give that area a new one",
                        by_number[*known.conference]->location.str(), core::number(*known.conference), tag));
    }
}

Area created_area_in(const Rows& row) {
    Area area = Area::with_tag(row.get<core::AreaTag>(0));
    area.key = row.get<AreaKey>(1);
    area.conference = row.get<core::Conference>(2);
    area.restricted = row.get<bool>(3);
    area.closed_through = row.get<MessageNumber>(4);
    return area;
}

}  // namespace

void AreaTable::enter_declared(std::vector<Area>& areas) {
    if (load_if_up_to_date(database_, areas)) return;
    database_.begin_change_of("areas");
    check_no_number_is_taken(database_, areas);
    const auto before = known_areas(database_);
    for (const Area& area : areas) {
        const auto known = before.find(area.tag);
        if (known == before.end()) database_.run("INSERT INTO areas (tag) VALUES (?)", area.tag.str());
        // If a restricted area was removed and is now declared unrestricted, its old mail stays restricted.
        database_.run(
            "UPDATE areas SET created = 0, declared = 1, restricted = ?1, closed_through = CASE WHEN ?1 THEN 0 "
            "WHEN restricted AND NOT declared AND NOT created "
            "THEN coalesce((SELECT last FROM numbers WHERE area = key), 0) ELSE closed_through END WHERE tag = ?2",
            area.restricted, area.tag.str());
        if (!area.conference || (known != before.end() && known->second.conference == area.conference)) continue;
        database_.run("UPDATE areas SET conference = NULL WHERE conference = ?", area.conference);
        database_.run("UPDATE areas SET conference = ? WHERE tag = ?", area.conference, area.tag.str());
    }
    FreeConferences free(database_);
    const auto known = known_areas(database_);
    for (const Area& area : areas) {
        if (!known.at(area.tag).conference)
            database_.run("UPDATE areas SET conference = ? WHERE tag = ?", free.take(), area.tag.str());
    }
    load_if_up_to_date(database_, areas);
    database_.script("COMMIT");
}

Area AreaTable::create(const core::AreaTag& tag) {
    database_.run(
        "INSERT INTO areas (tag, conference, created) VALUES (?1, ?2, 1) ON CONFLICT (tag) DO UPDATE SET created = 1, "
        "conference = coalesce(conference, ?2), "
        "closed_through = iif(restricted, coalesce((SELECT last FROM numbers WHERE area = key), 0), closed_through)",
        tag.str(), FreeConferences(database_).take());
    Rows row =
        database_.query("SELECT tag, key, conference, restricted, closed_through FROM areas WHERE tag = ?", tag.str());
    row.next();
    return created_area_in(row);
}

bool AreaTable::was_declared(AreaKey area) {
    return database_.value<bool>("SELECT declared FROM areas WHERE key = ?", area).value_or(false);
}

bool AreaTable::has_conference(const core::AreaTag& tag) {
    return database_.value<int>("SELECT conference FROM areas WHERE tag = ?", tag.str()).has_value();
}

bool AreaTable::is_assigned(core::Conference conference) {
    return database_.value<int>("SELECT 1 FROM areas WHERE conference = ?", conference).has_value();
}

std::vector<Area> AreaTable::created() {
    std::vector<Area> areas;
    for (Rows rows = database_.query(
             "SELECT tag, key, conference, restricted, closed_through FROM areas WHERE created ORDER BY key");
         rows.next();)
        areas.push_back(created_area_in(rows));
    return areas;
}

std::optional<AreaKey> AreaTable::find(const core::AreaTag& tag) {
    return database_.value<AreaKey>("SELECT key FROM areas WHERE tag = ?", tag.str());
}

std::optional<std::string> AreaTable::tag_of(AreaKey area) {
    return database_.value<std::string>("SELECT tag FROM areas WHERE key = ?", area);
}

void AreaTable::remove(AreaKey area) {
    database_.run("DELETE FROM subscriptions WHERE area = ?", area);
    database_.run("DELETE FROM selections WHERE area = ?", area);
    database_.run("UPDATE areas SET created = 0, declared = 0 WHERE key = ?", area);
}

}  // namespace hub
