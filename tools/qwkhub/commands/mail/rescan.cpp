
#include "admin/links.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"

namespace tools {
namespace {

void rescan_areas(toss::Writer& writer, const admin::Rescan& options) {
    const std::string count = core::counted(admin::rescan(writer.hub(), options), "message");
    print_line(fmt::format("Queued {} for {}.", count, writer.hub().roster.need_link(options.link).name));
}

}  // namespace

void add_rescan(Command& program) {
    const auto options = std::make_shared<admin::Rescan>();
    program
        .add("rescan", "Queue stored mail for a link again",
             "qwkhub rescan ALPHA GENERAL --last 100\nqwkhub rescan uplink --days 7")
        .need("LINK", options->link, "The link")
        .take("AREA", options->areas, "Tags or patterns; all its areas if not given")
        .take("--last", options->last, "Only the last so many of each area")
        .take("--days", options->days, "Only what arrived in the last so many days")
        .does(under_lock(options, rescan_areas));
}

}  // namespace tools
