#include "admin/maintain.hpp"

#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"

namespace tools {
namespace {

struct MaintainOptions {
    bool compact = false, json = false;
};

void maintain_hub(toss::Writer& writer, const MaintainOptions& options) {
    const admin::Expired expired = admin::maintain(writer.hub(), options.compact);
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
        print_line("Expired " + expired.summary() + '.');
    }
}

}  // namespace

void add_maintain(Command& program) {
    const auto options = std::make_shared<MaintainOptions>();
    program
        .add("maintain", "Expire old mail, history and held files; run it daily",
             "qwkhub maintain\nqwkhub maintain --compact")
        .flag("--compact", options->compact, "Also shrink the database's file")
        .flag("--json", options->json, "Print what was deleted, as JSON")
        .does(under_lock(options, maintain_hub));
}

}  // namespace tools
