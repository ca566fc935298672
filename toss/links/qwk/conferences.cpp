#include "toss/links/qwk/conferences.hpp"

namespace toss::qwk_links {

namespace {
constexpr std::string_view netmail_note = "qwk.netmail";
}  // namespace

Conferences::Conferences(Hub& hub, const hub::Link& link)
    : roster_(hub.roster),
      notes_(hub.store.notes),
      link_(link),
      listed_(link.qwk().conferences),
      only_listed_(link.is_uplink() && !listed_.empty()) {
    for (const auto& [number, tag] : listed_) numbers_[tag] = number;
}

const hub::Area* Conferences::area(core::Conference conference) const {
    if (const auto listed = listed_.find(conference); listed != listed_.end()) return roster_.area(listed->second);
    const hub::Area* ours =
        only_listed_ || conference == link_.qwk().netmail_conference ? nullptr : roster_.area(conference);
    return ours != nullptr && !numbers_.contains(ours->tag) ? ours : nullptr;
}

std::optional<core::Conference> Conferences::number(const hub::Area& area) const {
    if (const auto listed = numbers_.find(area.tag); listed != numbers_.end()) return listed->second;
    if (only_listed_ || listed_.contains(area.number()) || area.number() == link_.qwk().netmail_conference)
        return std::nullopt;
    return area.number();
}

core::Conference Conferences::netmail() const {
    if (link_.qwk().netmail_conference) return *link_.qwk().netmail_conference;
    const core::Conference learned{
        core::parse_number<std::uint16_t>(notes_.get(link_.key, netmail_note).value_or("")).value_or(0)};
    return link_.is_uplink() && area(learned) == nullptr ? learned : core::Conference{};
}

void Conferences::learn_netmail(core::Conference conference) {
    const std::string number = std::to_string(core::number(conference));
    if (notes_.get(link_.key, netmail_note).value_or("0") != number) notes_.set(link_.key, netmail_note, number);
}

std::string Conferences::no_number_error(const hub::Area& area) const {
    return fmt::format("{} has no number for {}; add it to the link's conferences at {}", link_.name, area.tag,
                       link_.location.str());
}

}  // namespace toss::qwk_links
