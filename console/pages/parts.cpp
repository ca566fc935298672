#include "console/pages/parts.hpp"

#include <algorithm>

#include "console/chart.hpp"
#include "console/figures.hpp"
#include "console/form.hpp"

namespace console {
namespace {

std::string note_on(const admin::LinkStatus& status) {
    if (status.link == nullptr) return "No longer configured, with " + counted(status.queued, "message") + " queued";
    if (status.trouble) return *status.trouble;
    if (status.pause == hub::Pause::by_sysop) return "By the sysop: its mail is queued but not packed";
    if (status.pause == hub::Pause::by_link) return "At its own request: it gets netmail only";
    if (status.is_stale) {
        const auto last = std::max(status.heard, status.collected);
        return last ? "Last called " + age_text(core::now() - *last) : "Has never called";
    }
    return status.held.files > 0 ? counted(status.held.files, "file") + " held" : "";
}

}  // namespace

std::string link_href(std::string_view name) {
    return "/links/" + percent_encode(name);
}

std::string declared_link_href(const toss::Hub& hub, std::string_view name) {
    const hub::Link* link = hub.roster.link(core::LinkName(name));
    return link != nullptr && !link->is_built_in() ? link_href(name) : "";
}

std::string area_href(std::string_view tag) {
    return "/messages?area=" + percent_encode(tag);
}

std::string message_href(hub::MessageKey key) {
    return fmt::format("/messages/{}", hub::raw(key));
}

std::string held_href(hub::HeldKey key) {
    return fmt::format("/held/{}", hub::raw(key));
}

std::string clipped(std::string_view utf8, std::size_t size) {
    return std::string(core::cut(utf8, size, core::Charset::utf8)) + (utf8.size() > size ? "…" : "");
}

std::string subject_text(std::string_view utf8) {
    return core::trim(utf8).empty() ? "(no subject)" : clipped(utf8);
}

Record link_state(const admin::LinkStatus& status) {
    return {{"name", status.name},
            {"href", link_href(status.name)},
            {"state", std::string(to_string(status.state()))},
            {"note", note_on(status)}};
}

std::string deferred_text(const admin::Deferred& mail) {
    return fmt::format("{} deferred in {}: {}", counted(mail.messages, "message"), mail.area, mail.reason);
}

Records unsent_rows(const toss::Hub& hub, const std::vector<admin::Unsent>& unsent) {
    Records rows;
    for (const admin::Unsent& each : unsent) {
        rows.push_back({{"link", each.link},
                        {"link_href", declared_link_href(hub, each.link)},
                        {"state", std::string(hub::to_string(each.kind))},
                        {"note", counted(each.messages, "message") + ": " + clipped(each.reason)}});
    }
    return rows;
}

Records message_rows(const toss::Hub& hub, const std::vector<hub::ListedMessage>& messages) {
    Records rows;
    for (const auto& [info, heading] : messages) {
        rows.push_back({{"href", message_href(info.key)},
                        {"subject", subject_text(heading.subject)},
                        {"from", clipped(heading.from)},
                        {"to", clipped(heading.to)},
                        {"area", hub.roster.name_of(info.area)},
                        {"kind", heading.kind == core::Kind::message ? "" : std::string(core::to_string(heading.kind))},
                        {"is_private", heading.is_private},
                        {"arrived", ago(info.arrived)}});
    }
    return rows;
}

Markup traffic_charts(const std::vector<hub::DayTraffic>& days) {
    Chart in{"Received", "in", "message", "duplicate"};
    Chart out{"Sent", "out", "message"};
    for (const hub::DayTraffic& day : days) {
        in.bars.push_back({core::Clock::utc(day.day), day.messages_in, day.duplicates});
        out.bars.push_back({core::Clock::utc(day.day), day.messages_out});
    }
    return {draw_chart(in).html + draw_chart(out).html};
}

}  // namespace console
