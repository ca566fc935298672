#include "tools/qwkhub/views.hpp"

namespace tools {

std::string time_or_never(const std::optional<core::Instant>& time) {
    return time ? core::format_local(*time).substr(0, 16) : "never";
}

void print_field(std::string_view label, std::string_view value) {
    if (!value.empty()) print_line(fmt::format("{:<13}{}", fmt::format("{}:", label), core::printable(value)));
}

Json link_as_json(const admin::LinkStatus& status) {
    const hub::Link* link = status.link;
    const bool is_fido = link != nullptr && link->has_fido_address();
    return {{"name", status.name},
            {"type", link != nullptr ? Json(link->kind->name) : Json()},
            {"address", is_fido ? Json(link->fido_address().str_with_domain()) : Json()},
            {"state", to_string(status.state())},
            {"area_count", status.areas},
            {"queued", status.queued},
            {"deferred", status.deferred_count()},
            {"uncollected", status.uncollected},
            {"last_heard", json_time(status.heard)},
            {"last_packed", json_time(status.packed)},
            {"last_collected", json_time(status.collected)},
            {"packet_waiting", status.has_packet_waiting},
            {"stale", status.is_stale},
            {"paused", status.pause != hub::Pause::none},
            {"paused_by", status.pause == hub::Pause::none       ? Json()
                          : status.pause == hub::Pause::by_sysop ? Json("sysop")
                                                                 : Json("link")},
            {"trouble", or_null(status.trouble)},
            {"held_files", status.held.files},
            {"held_messages", status.held.messages}};
}

Json held_summary_as_json(const admin::HeldSummary& summary) {
    return {{"sender", summary.sender},
            {"files", summary.files},
            {"messages", summary.messages},
            {"oldest", json_time(summary.oldest)},
            {"reason", summary.reason}};
}

void print_links(const std::vector<admin::LinkStatus>& links) {
    if (links.empty()) return print_line("There are no links yet; see \"qwkhub link add --help\".");
    Table table({"Link", "Type", "Areas", "Queued", "Packet", "Last heard", "Last collected", "State"});
    for (const admin::LinkStatus& each : links) {
        table.add({each.name, each.link != nullptr ? std::string(each.link->kind->name) : "",
                   std::to_string(each.areas), std::to_string(each.queued), each.has_packet_waiting ? "waiting" : "-",
                   time_or_never(each.heard), time_or_never(each.collected), std::string(to_string(each.state()))});
    }
    table.print();
}

Json area_as_json(const admin::AreaStatus& status) {
    const hub::Area& area = *status.area;
    Json json{{"tag", area.tag.str()},
              {"conference", core::number(area.number())},
              {"title", area.title},
              {"newsgroup", area.newsgroup},
              {"restricted", area.restricted},
              {"gate", area.gate},
              {"messages", status.messages},
              {"first", status.messages > 0 ? Json(hub::raw(status.numbers.low)) : Json()},
              {"last", hub::raw(status.numbers.high)},
              {"newest", json_time(status.newest)},
              {"links", Json::array()},
              {"declared", area.location.file.empty() ? Json() : Json(area.location.str())}};
    for (const hub::Link* link : status.subscribers) json["links"].push_back(link->name.str());
    return json;
}

Json packet_as_json(const std::optional<hub::PacketRecord>& packet) {
    if (!packet) return nullptr;
    return {{"name", packet->name},
            {"direction", packet->outgoing ? "out" : "in"},
            {"time", json_time(packet->time)},
            {"bytes", packet->bytes},
            {"messages", packet->messages}};
}

void add_heading(Json& json, const hub::Heading& heading) {
    json.update({{"id", heading.id.empty() ? Json() : Json(heading.id)},
                 {"from", heading.from},
                 {"to", heading.to},
                 {"subject", heading.subject},
                 {"date", heading.written.clock.iso()},
                 {"zone", heading.written.zone ? Json(core::format_zone(*heading.written.zone)) : Json()},
                 {"private", heading.is_private},
                 {"kind", core::to_string(heading.kind)}});
}

void print_heading(const hub::Heading& heading) {
    print_field("From", heading.from);
    print_field("To", heading.to + (heading.is_private ? " (private)" : ""));
    print_field("Subject", heading.subject);
    print_field("Date", heading.written.str());
    print_field("ID", heading.id);
    if (heading.kind != core::Kind::message) print_field("Kind", core::to_string(heading.kind));
}

void print_list(bool as_json, const Json& list, const Table& table, std::string_view if_empty) {
    if (as_json) return print_json(list);
    list.empty() ? print_line(if_empty) : table.print();
}

}  // namespace tools
