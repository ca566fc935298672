#include <algorithm>

#include "tools/qwkhub/area_selection.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"
#include "toss/rules/subscriptions.hpp"

namespace tools {
namespace {

struct RescanOptions {
    std::string link;
    std::vector<std::string> areas;
    std::optional<std::uint64_t> last, days;
};

Status rescan_areas(const Invocation& invocation, const RescanOptions& options) {
    constexpr std::uint64_t most_days = 36'500;
    toss::Hub hub(load_config(invocation));
    const hub::Link& link = hub.roster.need_link(options.link);
    const toss::Lock lock(hub);
    hub::Store::Transaction transaction(hub.store);
    toss::Subscriptions subscriptions(hub, link);
    const std::vector<const hub::Area*> subscribed = subscriptions.subscribed();
    std::uint64_t count = 0;
    for (const hub::Area* area :
         options.areas.empty() ? subscribed : chosen_areas(hub.roster, options.areas, subscribed)) {
        if (!hub.roster.is_subscribed(link, *area)) {
            throw core::UsageError(
                fmt::format("{0} does not get {1}; first run \"qwkhub link subscribe {0} {1}\"", link.name, area->tag));
        }
        hub::MessageNumber first = subscriptions.last(*area, options.last.value_or(UINT64_MAX));
        if (options.days) {
            const core::Instant since = core::now() - core::Days(std::min(*options.days, most_days));
            first = std::max(first, hub.store.messages.first_since(area->key, since));
        }
        count += subscriptions.rescan(*area, first);
    }
    transaction.commit();
    hub.log.write(fmt::format("rescan: {} for {}", counted(count, "message"), link.name));
    print_line(fmt::format("Queued {} for {}.", counted(count, "message"), link.name));
    return Status::done;
}

}  // namespace

void add_rescan(Command& program) {
    const auto options = std::make_shared<RescanOptions>();
    program
        .add("rescan", "Queue stored mail for a link again",
             "qwkhub rescan ALPHA GENERAL --last 100\nqwkhub rescan uplink --days 7")
        .need("LINK", options->link, "The link")
        .take("AREA", options->areas, "Tags or patterns; all its areas if not given")
        .take("--last", options->last, "Only the last so many of each area")
        .take("--days", options->days, "Only what arrived in the last so many days")
        .does([options](const Invocation& invocation) { return rescan_areas(invocation, *options); });
}

}  // namespace tools
