#include "toss/links/qwk/requests.hpp"

#include "core/error.hpp"
#include "toss/import/intake.hpp"
#include "toss/links/qwk/conferences.hpp"

namespace toss::qwk_links {
namespace {

constexpr std::string_view door_request_control = "Door-Conference";

std::string door_name_of(const hub::Link& link) {
    if (link.qwk().control_name) return *link.qwk().control_name;
    if (link.qwk().dialect == hub::QwkDialect::synchronet) return "SBBS";
    return link.qwk().dialect == hub::QwkDialect::mystic ? "MYSTICQWK" : "QMAIL";
}

core::Conference uplink_conference(Hub& hub, const hub::Link& link, const std::string& name) {
    const auto number = core::parse_number<std::uint16_t>(name);
    if (number && hub.roster.area(core::AreaTag(name)) == nullptr) return core::Conference{*number};
    const hub::Area& area = hub.roster.need_area(name);
    const Conferences conferences(hub, link);
    if (const auto conference = conferences.number(area)) return *conference;
    throw core::UsageError(conferences.no_number_error(area));
}

}  // namespace

std::vector<std::string> send_door_commands(Hub& hub, const hub::Link& link, const AreaRequest& asked) {
    const hub::QwkDialect dialect = link.qwk().dialect;
    if (asked.list)
        throw core::UsageError(fmt::format(
            "a QWK hub lists its conferences in each packet; give one from {} to \"qwkhub area import --dry-run\"",
            link.name));
    if (!asked.rescan.empty() && dialect == hub::QwkDialect::mystic)
        throw core::UsageError(fmt::format("a Mystic hub has no command for a rescan; ask the sysop of {}", link.name));
    Report report;
    Intake intake(hub, report);
    const auto ask = [&](const std::string& command, const std::string& name) {
        const std::uint16_t conference = core::number(uplink_conference(hub, link, name));
        // Doors read only the subject, but the body must not be empty.
        core::Message request =
            compose(hub.config.identity, hub.config.identity.sysop, command, fmt::format("{} {}", command, conference));
        request.to = {door_name_of(link), core::QwkRoute{{link.qwk_id()}}};
        request.controls.push_back({core::Format::local, fmt::format("{}: {}", door_request_control, conference)});
        intake.request(link, std::move(request));
    };
    for (const std::string& name : asked.add) ask("ADD", name);
    for (const std::string& name : asked.drop) ask("DROP", name);
    for (const std::string& name : asked.rescan)
        ask(fmt::format("RESET {}-{}", dialect == hub::QwkDialect::synchronet ? "" : "HIGH", asked.last), name);
    if (dialect != hub::QwkDialect::synchronet) return {};
    return {
        fmt::format("A Synchronet hub does not save such a change when it comes by FTP or HTTP. Log in to {} as {} and "
                    "make it in the QWK menu, or ask its sysop.",
                    link.name, hub.config.identity.id)};
}

std::optional<core::Conference> requested_conference(const core::Message& message) {
    const auto number =
        core::parse_number<std::uint16_t>(message.control(core::Format::local, door_request_control).value_or(""));
    return number ? std::optional(core::Conference{*number}) : std::nullopt;
}

}  // namespace toss::qwk_links
