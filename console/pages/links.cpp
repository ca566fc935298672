#include <algorithm>

#include "console/pages/pages.hpp"
#include "console/pages/parts.hpp"
#include "toss/export/collection.hpp"

namespace console {
namespace {

constexpr std::uint64_t packets_listed = 20;

std::string known_as(const hub::Link& link) {
    return link.has_fido_address() ? link.fido_address().str() : link.user;
}

Record link_row(const admin::LinkStatus& status) {
    Record row = link_state(status);
    row.insert(row.end(), {{"type", status.link != nullptr ? std::string(status.link->kind->name) : ""},
                           {"known_as", status.link != nullptr ? known_as(*status.link) : ""},
                           {"area_count", grouped(status.areas)},
                           {"queued", grouped(status.queued)},
                           {"heard", ago(status.heard)},
                           {"packed", ago(status.packed)},
                           {"collected", ago(status.collected)},
                           {"has_packet_waiting", status.has_packet_waiting}});
    return row;
}

Records subscribed_areas(const toss::Hub& hub, const hub::Link& link) {
    Records areas;
    for (const hub::Area& area : hub.roster.areas()) {
        if (!hub.roster.is_subscribed(link, area)) continue;
        areas.push_back({{"tag", area.tag.str()},
                         {"href", area_href(area.tag.str())},
                         {"is_read_only", hub.roster.is_read_only(link, area)}});
    }
    return areas;
}

Records packet_rows(toss::Hub& hub, hub::LinkKey link) {
    Records rows;
    for (const hub::PacketKey key : hub.store.packets.recent(link, packets_listed)) {
        const auto packet = hub.store.packets.find(key);
        if (!packet) continue;
        rows.push_back({{"time", ago(packet->time)},
                        {"direction", packet->outgoing ? "out" : "in"},
                        {"file", packet->name},
                        {"size", size_text(packet->bytes)},
                        {"count", grouped(packet->messages)},
                        {"duplicates", packet->duplicates > 0 ? grouped(packet->duplicates) : ""},
                        {"is_waiting", packet->waiting && toss::is_still_there(*packet->waiting)},
                        {"was_held", packet->held}});
    }
    return rows;
}

}  // namespace

Page links_page(toss::Hub& hub) {
    const admin::HubStatus status = admin::hub_status(hub);
    Records rows;
    std::uint64_t stale = 0;
    for (const admin::LinkStatus& link : status.links) {
        rows.push_back(link_row(link));
        stale += link.is_stale ? 1U : 0U;
    }
    return {links_tab,
            "Links",
            "links.html",
            {{"link_count", counted(hub.config.links.size(), "link")},
             {"stale_count", stale > 0 ? grouped(stale) : ""},
             {"links", std::move(rows)}}};
}

Page link_page(toss::Hub& hub, std::string_view name) {
    const admin::HubStatus all = admin::hub_status(hub);
    const auto status =
        std::ranges::find_if(all.links, [name](const auto& each) { return core::iequals(each.name, name); });
    if (status == all.links.end()) throw NotFound(fmt::format("there is no link named {}", name));
    const bool is_declared = status->link != nullptr && !status->link->is_built_in();
    std::vector<admin::Unsent> unsent = all.unsent;
    std::erase_if(unsent, [&](const admin::Unsent& each) { return each.link != status->name; });
    Records deferrals;
    for (const admin::Deferred& each : status->deferred) deferrals.push_back({{"text", deferred_text(each)}});
    Record values = link_row(*status);
    values.insert(values.end(),
                  {{"place", is_declared ? status->link->location.str() : ""},
                   {"deferred", status->deferred.empty() ? "" : grouped(status->deferred_count())},
                   {"deferrals", std::move(deferrals)},
                   {"unsent", unsent_rows(hub, unsent)},
                   {"has_unsent", !unsent.empty()},
                   {"has_held", status->held.files > 0},
                   {"areas", is_declared ? subscribed_areas(hub, *status->link) : Records{}},
                   {"charts", traffic_charts(hub.store.packets.traffic_per_day(charted_days, status->key))},
                   {"packets", packet_rows(hub, status->key)}});
    return {links_tab, status->name, "link.html", std::move(values)};
}

}  // namespace console
