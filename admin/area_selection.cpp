#include "admin/area_selection.hpp"

#include <algorithm>

namespace admin {

std::vector<std::string> comma_separated(const std::vector<std::string>& arguments) {
    std::vector<std::string> items;
    for (const std::string& argument : arguments) {
        for (const std::string_view item : core::split(argument, ',')) {
            if (!core::trim(item).empty()) items.emplace_back(core::trim(item));
        }
    }
    return items;
}

std::vector<const hub::Area*> chosen_areas(const hub::Roster& roster, const std::vector<std::string>& arguments,
                                           const std::vector<const hub::Area*>& candidates) {
    std::vector<const hub::Area*> areas;
    const auto add = [&](const hub::Area* area) {
        if (std::ranges::find(areas, area) == areas.end()) areas.push_back(area);
    };
    for (const std::string& argument : arguments) {
        // A tag may have a comma of its own.
        const bool is_one_tag = roster.area(core::AreaTag(argument)) != nullptr;
        for (const std::string& name : is_one_tag ? std::vector{argument} : comma_separated({argument})) {
            if (!core::is_pattern(name)) {
                add(&roster.need_area(name));
                continue;
            }
            const auto matches = [&](const hub::Area* area) { return core::matches_glob(name, area->tag.str()); };
            if (std::ranges::none_of(candidates, matches))
                throw core::UsageError(fmt::format("{} matches no area for this link; see \"qwkhub area list\"", name));
            for (const hub::Area* area : candidates) {
                if (matches(area)) add(area);
            }
        }
    }
    return areas;
}

}  // namespace admin
