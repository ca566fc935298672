// All that the console can change: it retries and drops held files.
#include "admin/held.hpp"
#include "console/pages/pages.hpp"
#include "console/pages/parts.hpp"
#include "toss/toss.hpp"

namespace console {
namespace {

Outcome retry_files(toss::Hub& hub, const std::vector<hub::HeldKey>& keys) {
    toss::Report report;
    for (const hub::HeldKey key : keys) admin::retry_held(hub, report, key);
    toss::toss_for(hub, report, {}, {});
    std::uint64_t admitted = 0;
    for (const auto& entry : report.traffic) admitted += entry.second.messages_in;
    Outcome outcome{fmt::format("Retried {}: {} admitted.", counted(keys.size(), "file"), counted(admitted, "message")),
                    report.troubles};
    for (const std::string& line : report.held) outcome.troubles.push_back("Still held: " + line);
    return outcome;
}

}  // namespace

Outcome change_held(toss::Hub& hub, const Form& form) {
    const std::string action = form["action"];
    if (action == "retry" && form["file"] == "all") return retry_files(hub, hub.store.held.keys());
    if (action != "retry" && action != "drop")
        throw NotFound(fmt::format("there is no action \"{}\"; a held file takes retry or drop", action));
    const hub::HeldFile held = held_file(hub, key_from<hub::HeldKey>(form["file"]));
    if (action == "retry") return retry_files(hub, {held.key});
    admin::drop_held(hub, held.key);
    return {fmt::format("Dropped {} from {}.", held.name, held.sender)};
}

}  // namespace console
