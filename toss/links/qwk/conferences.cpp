#include "toss/links/qwk/conferences.hpp"

namespace toss::qwk_links {

Conferences::Conferences(const hub::Roster& roster, const hub::Link& link)
    : roster_(roster),
      link_(link),
      listed_(link.qwk().conferences),
      only_listed_(link.is_uplink() && !listed_.empty()) {
    for (const auto& [number, tag] : listed_) numbers_[tag] = number;
}

const hub::Area* Conferences::area(core::Conference conference) const {
    if (const auto listed = listed_.find(conference); listed != listed_.end()) return roster_.area(listed->second);
    const hub::Area* ours = only_listed_ ? nullptr : roster_.area(conference);
    return ours != nullptr && !numbers_.contains(ours->tag) ? ours : nullptr;
}

std::optional<core::Conference> Conferences::number(const hub::Area& area) const {
    if (const auto listed = numbers_.find(area.tag); listed != numbers_.end()) return listed->second;
    if (only_listed_ || listed_.contains(area.number())) return std::nullopt;
    return area.number();
}

std::string Conferences::no_number_error(const hub::Area& area) const {
    return fmt::format("{} has no number for {}; add it to the link's conferences at {}", link_.name, area.tag,
                       link_.location.str());
}

}  // namespace toss::qwk_links
