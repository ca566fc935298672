#include "admin/maintain.hpp"

#include "hub/store/mail/expiry.hpp"
#include "tools/qwkhub/json.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"

namespace tools {
namespace {

struct MaintainOptions {
    bool compact = false, json = false;
};

Status maintain_hub(const Invocation& invocation, const MaintainOptions& options) {
    toss::Hub hub(load_config(invocation));
    const toss::Lock lock(hub);
    const admin::Expired expired = admin::maintain(hub);
    if (options.compact) hub::compact(hub.store.database);
    const std::string sum =
        fmt::format("{}, {}, {}, {} and {}; {} kept for a queue", counted(expired.messages, "message"),
                    counted(expired.duplicates, "duplicate"), counted(expired.history, "fingerprint"),
                    counted(expired.packets, "packet record"), counted(expired.held_files, "held file"),
                    counted(expired.spared, "old message"));
    hub.log.write("expired: " + sum);
    if (options.json) {
        print_json({{"messages", expired.messages},
                    {"still_queued", expired.spared},
                    {"duplicates", expired.duplicates},
                    {"history", expired.history},
                    {"packets", expired.packets},
                    {"routes", expired.routes},
                    {"aliases", expired.aliases},
                    {"held_files", expired.held_files}});
    } else if (is_on_terminal()) {
        print_line("Expired " + sum + '.');
    }
    return Status::done;
}

}  // namespace

void add_maintain(Command& program) {
    const auto options = std::make_shared<MaintainOptions>();
    program
        .add("maintain", "Expire old mail, history and held files; run it daily",
             "qwkhub maintain\nqwkhub maintain --compact")
        .flag("--compact", options->compact, "Also shrink the database's file")
        .flag("--json", options->json, "Print what was deleted, as JSON")
        .does([options](const Invocation& invocation) { return maintain_hub(invocation, *options); });
}

}  // namespace tools
