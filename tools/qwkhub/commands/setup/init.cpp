#include "admin/new_hub.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"

namespace tools {
namespace {

Status init_hub(const admin::NewHub& options) {
    toss::Report report;
    const hub::Config config = admin::create_hub(options, report);
    if (!report.troubles.empty()) return conclude(report);
    print_line(fmt::format("Made the hub {} in {}. Add links to {}, then run \"qwkhub toss\" in that folder.",
                           config.identity.id, options.folder,
                           (core::Path(options.folder) / config.paths.config.filename()).string()));
    return Status::done;
}

}  // namespace

void add_init(Command& program) {
    const auto options = std::make_shared<admin::NewHub>();
    program
        .add("init", "Make a working hub with a commented configuration",
             "qwkhub init myhub --id MYHUB\nqwkhub init myhub --id MYHUB --sysop \"Sam Keeper\" --address 21:1/100")
        .need("DIR", options->folder, "The hub's folder; created if missing")
        .need("--id", options->id, "Its QWK ID: 2 to 8 characters, a letter first")
        .take("--name", options->name, "Its name")
        .take("--sysop", options->sysop, "The sysop's name")
        .take("--address", options->address, "Its Fido address")
        .does([options](const Invocation& /*invocation*/) { return init_hub(*options); });
}

}  // namespace tools
