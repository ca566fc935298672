#include "net/poll/poll.hpp"

#include "admin/links.hpp"
#include "tools/qwkhub/running.hpp"

namespace tools {
namespace {

Status poll_links(const Invocation& invocation, const std::string& name) {
    toss::Hub hub(load_config(invocation));
    const hub::Link* only = name.empty() ? nullptr : &hub.roster.need_link(name);
    std::vector<const hub::Link*> hosts;
    bool has_groups = false;
    for (const hub::Link& link : hub.roster.links()) {
        if (only != nullptr && only != &link) continue;
        if (!link.transport.url.empty()) hosts.push_back(&link);
        has_groups = has_groups || admin::is_polled_by_mailer(hub, link);
    }
    if (only != nullptr && hosts.empty() && !has_groups)
        throw core::UsageError(
            fmt::format("{}: {} cannot be polled: {}", only->location.str(), only->name,
                        only->has_spool() ? "add a url to it" : "it is no GroupMail uplink, and the mailer calls it"));
    toss::Report report;
    try {
        if (has_groups) {
            toss::Writer writer(hub.config);
            const toss::Lock lock = writer.lock();
            admin::poll_by_mailer(writer.hub(), report, name);
        }
    } catch (const core::TryLater& error) {
        report.trouble(hub.log, nullptr, error.what());
    }
    net::poll(hub, report, hosts);
    return conclude(report);
}

}  // namespace

void add_poll(Command& program) {
    const auto name = std::make_shared<std::string>();
    program
        .add("poll", "Call the links that have a url, and ask GroupMail uplinks for new files",
             "qwkhub poll\nqwkhub poll VERT")
        .take("LINK", *name, "Only this link")
        .does([name](const Invocation& invocation) { return poll_links(invocation, *name); });
}

}  // namespace tools
