#include <algorithm>

#include "console/pages/pages.hpp"
#include "console/pages/parts.hpp"

namespace console {
namespace {

constexpr std::size_t max_concerns = 8;
constexpr std::uint64_t newest_messages = 5;

Records concerns_of(const admin::HubStatus& status) {
    using admin::LinkState;
    Records concerns;
    for (const admin::LinkStatus& link : status.links) {
        if (link.state() == LinkState::removed || link.state() == LinkState::trouble)
            concerns.push_back(link_state(link));
        if (link.link == nullptr) continue;
        if (!link.misplaced.empty())
            concerns.push_back({{"name", link.name},
                                {"href", link_href(link.name)},
                                {"state", "trouble"},
                                {"note", link.misplaced_text()}});
        for (const admin::Deferred& each : link.deferred) {
            if (each.is_area_gone) continue;
            concerns.push_back({{"name", link.name},
                                {"href", link_href(link.name)},
                                {"state", "deferred"},
                                {"note", deferred_text(each)}});
        }
    }
    for (const std::string& tag : status.areas_gone) {
        concerns.push_back({{"name", tag},
                            {"href", std::string(areas_tab.href)},
                            {"state", "removed"},
                            {"note", "No longer configured, with mail queued"}});
    }
    for (const toss::RelayState& group : status.groups) {
        if (group.failed.empty()) continue;
        concerns.push_back(
            {{"name", group.area->tag.str()},
             {"href", std::string(held_tab.href)},
             {"state", "held"},
             {"note", clipped(fmt::format("Its GroupMail date cannot pass {}", fmt::join(group.failed, ", ")))}});
    }
    for (const admin::HeldSummary& summary : status.held) {
        concerns.push_back({{"name", summary.sender},
                            {"href", std::string(held_tab.href)},
                            {"state", "held"},
                            {"note", counted(summary.files, "file") + ": " + clipped(summary.reason)}});
    }
    for (const admin::LinkStatus& link : status.links) {
        if (link.state() == LinkState::stale) concerns.push_back(link_state(link));
    }
    return concerns;
}

}  // namespace

Page overview_page(toss::Hub& hub) {
    const admin::HubStatus status = admin::hub_status(hub);
    const std::vector<hub::DayTraffic> days = hub.store.packets.traffic_per_day(charted_days);
    const hub::Page newest = hub.store.search({.limit = newest_messages});

    std::uint64_t waiting_links = 0;
    for (const admin::LinkStatus& link : status.links) waiting_links += link.queued > 0 ? 1U : 0U;
    Records concerns = concerns_of(status);
    const std::size_t unlisted = concerns.size() - std::min(concerns.size(), max_concerns);
    concerns.resize(concerns.size() - unlisted);

    return {overview_tab,
            "Overview",
            "overview.html",
            {{"link_count", counted(hub.config.links.size(), "link")},
             {"area_count", counted(hub.roster.areas().size(), "area")},
             {"received", grouped(days.back().messages_in)},
             {"packets_in", counted(days.back().packets_in, "packet")},
             {"sent", grouped(days.back().messages_out)},
             {"packets_out", counted(days.back().packets_out, "packet")},
             {"queued", grouped(status.queued())},
             {"waiting_links", counted(waiting_links, "link")},
             {"stored", grouped(status.messages)},
             {"database_size", size_text(status.database_bytes)},
             {"concerns", std::move(concerns)},
             {"unlisted", unlisted > 0 ? grouped(unlisted) : ""},
             {"unsent", unsent_rows(hub, status.unsent)},
             {"has_unsent", !status.unsent.empty()},
             {"charts", traffic_charts(days)},
             {"messages", message_rows(hub, newest.messages)}}};
}

}  // namespace console
