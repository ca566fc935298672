#include "admin/trace.hpp"

#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"
#include "tools/qwkhub/views.hpp"

namespace tools {
namespace {

struct TraceOptions {
    std::vector<std::string> words;
    bool json = false;
};

Json trace_as_json(const toss::Hub& hub, const admin::Trace& trace) {
    Json json{{"name", trace.message ? Json(admin::short_name(hub, trace.info)) : Json()},
              {"area", trace.info.area == hub::AreaKey::netmail ? Json() : Json(trace.area)},
              {"stored", trace.message.has_value()}};
    if (trace.message) add_heading(json, hub::Heading::of(*trace.message));
    json.update({{"source", trace.source},
                 {"arrived", json_time(trace.info.arrived)},
                 {"packet", packet_as_json(trace.packet)},
                 {"links", Json::array()},
                 {"duplicates", Json::array()}});
    for (const admin::LinkOutcome& row : trace.outcomes) {
        json["links"].push_back({{"link", row.link},
                                 {"outcome", admin::to_string(row.outcome)},
                                 {"packet", packet_as_json(row.packet)},
                                 {"rescan", row.is_rescan},
                                 {"reason", row.reason.empty() ? Json() : Json(row.reason)},
                                 {"time", json_time(row.time)},
                                 {"collected", json_time(row.collected)}});
    }
    for (const admin::RefusedCopy& copy : trace.duplicates) {
        json["duplicates"].push_back({{"number", hub::raw(copy.duplicate.key)},
                                      {"source", copy.link},
                                      {"arrived", json_time(copy.duplicate.info.arrived)},
                                      {"packet", packet_as_json(copy.packet)}});
    }
    return json;
}

std::string arrival_text(core::Instant time, const std::string& link, const std::optional<hub::PacketRecord>& packet) {
    return fmt::format("{} from {}{}", core::format_local(time), link, packet ? " in " + packet->name : "");
}

std::string packet_text(const hub::PacketRecord& packet, const admin::LinkOutcome& row) {
    const std::string state = admin::collection_text(row);
    return fmt::format("{} in {}{}{}", core::format_local(packet.time), packet.name, state.empty() ? "" : ", ", state);
}

void print_trace(const toss::Hub& hub, const admin::Trace& trace) {
    if (trace.message) {
        print_field("Message", admin::short_name(hub, trace.info));
        print_heading(hub::Heading::of(*trace.message));
        print_field("Route", trace.message->route.str());
    } else {
        print_field("Message", fmt::format("in {}; it has expired, or was a request to a robot", trace.area));
    }
    print_field("Arrived", arrival_text(trace.info.arrived, trace.source, trace.packet));
    for (const admin::RefusedCopy& copy : trace.duplicates) {
        print_field("Duplicate",
                    fmt::format("{} (number {})", arrival_text(copy.duplicate.info.arrived, copy.link, copy.packet),
                                hub::raw(copy.duplicate.key)));
    }
    print_line("");
    if (trace.outcomes.empty()) return print_line("There is no record that it went to any link.");
    Table table({"Link", "Outcome", "How, or why"});
    for (const admin::LinkOutcome& row : trace.outcomes) {
        table.add({row.link, fmt::format("{}{}", admin::to_string(row.outcome), row.is_rescan ? " (rescan)" : ""),
                   row.packet ? packet_text(*row.packet, row) : row.reason});
    }
    table.print();
}

void trace_message(toss::Hub& hub, const TraceOptions& options) {
    // A MSGID has a space in it, and need not be quoted.
    const std::string name = fmt::format("{}", fmt::join(options.words, " "));
    Json json{{"messages", Json::array()}, {"held", Json::array()}};
    for (const hub::MessageKey key : admin::find_messages(hub, name)) {
        const auto trace = admin::trace(hub, key);
        if (!trace) continue;
        if (!options.json && !json["messages"].empty()) print_line("");
        if (!options.json) print_trace(hub, *trace);
        json["messages"].push_back(trace_as_json(hub, *trace));
    }
    for (const admin::HeldCopy& copy : admin::find_held(hub, name)) {
        const hub::HeldFile& file = copy.file;
        json["held"].push_back({{"id", hub::raw(file.key)},
                                {"name", file.name},
                                {"sender", file.sender},
                                {"time", json_time(file.time)},
                                {"reason", copy.reason}});
        if (options.json) continue;
        print_field("Held",
                    fmt::format("{} from {} in {}: {}; see \"qwkhub bad show {}\"", core::format_local(file.time),
                                file.sender, file.name, copy.reason, hub::raw(file.key)));
    }
    if (json["messages"].empty() && json["held"].empty()) {
        throw core::UsageError(fmt::format(
            "this hub knows no message {}: it never came, or is past keep.history_days; \"qwkhub read --search WORDS\" "
            "finds one without its ID",
            name));
    }
    if (options.json) print_json(json);
}

}  // namespace

void add_trace(Command& program) {
    const auto options = std::make_shared<TraceOptions>();
    program
        .add("trace", "Show where a message came from, where it went, and why not elsewhere",
             "qwkhub trace GENERAL:12\nqwkhub trace 21:1/100 5f3a9c01\nqwkhub trace \"<1234@example.org>\"")
        .need("ID", options->words, "A Message-ID, a MSGID, or TAG:NUMBER from \"qwkhub read\"")
        .flag("--json", options->json, "Print JSON")
        .does(on_hub(options, trace_message));
}

}  // namespace tools
