#include "admin/status.hpp"
#include "console/pages/pages.hpp"

namespace console {
namespace {

class Exposition {
public:
    // The samples that follow are this gauge's.
    Exposition& gauge(std::string_view name, std::string_view help) {
        name_ = name;
        text += fmt::format("# HELP qwkhub_{0} {1}\n# TYPE qwkhub_{0} gauge\n", name, help);
        return *this;
    }
    void sample(std::uint64_t value) { text += fmt::format("qwkhub_{} {}\n", name_, value); }
    Exposition& sample(std::string_view label, std::string_view of, std::uint64_t value) {
        std::string escaped;
        for (const char c : core::printable(of)) {
            if (c == '\\' || c == '"') escaped += '\\';
            escaped += c;
        }
        text += fmt::format("qwkhub_{}{{{}=\"{}\"}} {}\n", name_, label, escaped, value);
        return *this;
    }

    std::string text;

private:
    std::string_view name_;
};

std::uint64_t timestamp_or_zero(std::optional<core::Instant> time) {
    return time ? static_cast<std::uint64_t>(core::to_unix(*time)) : 0;
}

void expose_links(Exposition& out, const std::vector<admin::LinkStatus>& links) {
    const auto for_each_link = [&](std::string_view name, std::string_view help, const auto& value_of) {
        out.gauge(name, help);
        for (const admin::LinkStatus& link : links) out.sample("link", link.name, value_of(link));
    };
    for_each_link("link_queued_messages", "Messages that are not yet packed for the link.",
                  [](const auto& link) { return link.queued; });
    for_each_link("link_deferred_messages", "Queued messages that wait for the sysop to correct something.",
                  [](const auto& link) { return link.deferred_count(); });
    for_each_link("link_uncollected_messages", "Messages in packets that the link has not collected.",
                  [](const auto& link) { return link.uncollected; });
    for_each_link("link_packet_waiting", "1 if a packet waits to be collected.",
                  [](const auto& link) { return link.has_packet_waiting; });
    for_each_link("link_stale", "1 if the link has been silent for its stale_days.",
                  [](const auto& link) { return link.is_stale; });
    for_each_link("link_paused", "1 if the link is paused.",
                  [](const auto& link) { return link.pause != hub::Pause::none; });
    for_each_link("link_trouble", "1 if the link could not be served.",
                  [](const auto& link) { return link.trouble.has_value(); });
    for_each_link("link_held_files", "Files from the link that are held.",
                  [](const auto& link) { return link.held.files; });
    for_each_link("link_last_heard_timestamp_seconds", "When the link was last heard from; 0 for never.",
                  [](const auto& link) { return timestamp_or_zero(link.heard); });
    for_each_link("link_last_collected_timestamp_seconds", "When the link last collected a packet; 0 for never.",
                  [](const auto& link) { return timestamp_or_zero(link.collected); });
}

void expose_today(Exposition& out, const hub::DayTraffic& today) {
    const auto both_ways = [&](std::string_view name, std::string_view help, std::uint64_t in, std::uint64_t sent) {
        out.gauge(name, help).sample("direction", "in", in).sample("direction", "out", sent);
    };
    both_ways("today_messages", "Messages in packets since 00:00 UTC.", today.messages_in, today.messages_out);
    both_ways("today_packets", "Packets since 00:00 UTC.", today.packets_in, today.packets_out);
    both_ways("today_bytes", "The size of the packets since 00:00 UTC.", today.bytes_in, today.bytes_out);
    out.gauge("today_duplicates", "Duplicates refused since 00:00 UTC.").sample(today.duplicates);
}

void expose_unsent(Exposition& out, const std::vector<admin::Unsent>& unsent) {
    out.gauge("unsent_messages", "Messages that were bounced, or left a queue unsent, in the last 7 days.");
    for (const auto kind : {hub::OutcomeKind::withheld, hub::OutcomeKind::rerouted, hub::OutcomeKind::bounced}) {
        std::uint64_t count = 0;
        for (const admin::Unsent& each : unsent) count += each.kind == kind ? each.messages : 0;
        out.sample("outcome", hub::to_string(kind), count);
    }
}

}  // namespace

std::string metrics(toss::Hub& hub) {
    const admin::HubStatus status = admin::hub_status(hub);
    std::uint64_t held_files = 0, held_messages = 0;
    for (const admin::HeldSummary& summary : status.held) {
        held_files += summary.files;
        held_messages += summary.messages;
    }
    Exposition out;
    out.gauge("build_info", "The version of qwkhub.").sample("version", QWKHUB_VERSION, 1);
    out.gauge("concerns", "Things that the sysop should look at.").sample(status.concerns().size());
    out.gauge("stored_messages", "Messages in the store, netmail included.").sample(status.messages);
    out.gauge("database_bytes", "The size of the database file.").sample(status.database_bytes);
    out.gauge("held_files", "Files that are held.").sample(held_files);
    out.gauge("held_messages", "Messages that are held.").sample(held_messages);
    expose_today(out, hub.store.packets.traffic_per_day(1).back());
    expose_unsent(out, status.unsent);
    expose_links(out, status.links);
    out.gauge("area_messages", "Messages stored in the area.");
    for (const admin::AreaStatus& area : admin::area_statuses(hub))
        out.sample("area", area.area->tag.str(), area.messages);
    return std::move(out.text);
}

}  // namespace console
