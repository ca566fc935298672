#include <algorithm>

#include "admin/trace.hpp"
#include "console/pages/pages.hpp"
#include "console/pages/parts.hpp"

namespace console {
namespace {

// Some software gives one ID to every message that it writes.
constexpr std::size_t max_traces = 20;

// For step.html.
Record trace_step(const toss::Hub& hub, const std::string& link, std::string_view state,
                  const std::optional<hub::PacketRecord>& packet, std::optional<core::Instant> time, std::string note) {
    return {{"link", link},
            {"link_href", declared_link_href(hub, link)},
            {"state", std::string(state)},
            {"file", packet ? packet->name : ""},
            {"time", time ? core::format_local(*time) : ""},
            {"note", std::move(note)}};
}

Record trace_record(const toss::Hub& hub, const admin::Trace& trace) {
    Records outcomes;
    for (const admin::LinkOutcome& row : trace.outcomes) {
        const std::string note = row.packet ? admin::collection_text(row) : row.reason;
        const std::string rescan = note.empty() ? "by a rescan" : "by a rescan; ";
        outcomes.push_back(trace_step(hub, row.link, admin::to_string(row.outcome), row.packet, row.time,
                                      (row.is_rescan ? rescan : "") + note));
    }
    Records copies;
    for (const admin::RefusedCopy& copy : trace.duplicates)
        copies.push_back(trace_step(hub, copy.link, "duplicate", copy.packet, copy.duplicate.info.arrived, ""));
    const bool is_local = trace.info.source == hub::LinkKey::hub && !trace.packet;
    const Record arrival =
        trace_step(hub, trace.source, "received", trace.packet, trace.info.arrived, is_local ? "written here" : "");
    const hub::Heading heading = trace.message ? hub::Heading::of(*trace.message) : hub::Heading{};
    return {{"href", trace.message ? message_href(trace.info.key) : ""},
            {"subject", subject_text(heading.subject)},
            {"from", clipped(heading.from)},
            {"id", clipped(heading.id)},
            {"place", trace.message ? admin::short_name(hub, trace.info) : trace.area},
            {"arrival", Records{arrival}},
            {"legs", std::move(outcomes)},
            {"copies", std::move(copies)}};
}

Page page_of_traces(std::string asked, Records traces, Records held, std::size_t unlisted) {
    return {trace_tab,
            "Trace",
            "trace.html",
            {{"is_unknown", !asked.empty() && traces.empty() && held.empty()},
             {"asked", std::move(asked)},
             {"traces", std::move(traces)},
             {"held", std::move(held)},
             {"unlisted", unlisted > 0 ? counted(unlisted, "older message") : ""}}};
}

}  // namespace

Page trace_page(toss::Hub& hub, hub::MessageKey key) {
    const auto trace = admin::trace(hub, key);
    if (!trace) throw NotFound(fmt::format("the hub has no record of message {}", hub::raw(key)));
    return page_of_traces("", Records{trace_record(hub, *trace)}, {}, 0);
}

Page trace_search_page(toss::Hub& hub, const Form& query) {
    const std::string asked(core::trim(query["id"]));
    if (asked.empty()) return page_of_traces("", {}, {}, 0);
    const std::vector<hub::MessageKey> keys = admin::find_messages(hub, asked);
    const std::size_t unlisted = keys.size() - std::min(keys.size(), max_traces);
    Records traces;
    for (std::size_t i = unlisted; i < keys.size(); ++i) {
        if (const auto trace = admin::trace(hub, keys[i])) traces.push_back(trace_record(hub, *trace));
    }
    Records held;
    for (const admin::HeldCopy& copy : admin::find_held(hub, asked)) {
        held.push_back({{"href", held_href(copy.file.key)},
                        {"file", copy.file.name},
                        {"sender", copy.file.sender},
                        {"reason", clipped(copy.reason)}});
    }
    return page_of_traces(asked, std::move(traces), std::move(held), unlisted);
}

}  // namespace console
