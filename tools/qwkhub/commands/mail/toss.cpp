#include "toss/toss.hpp"

#include "tools/qwkhub/running.hpp"

namespace tools {

void add_toss(Command& program) {
    program
        .add("toss", "Import all waiting mail, then export all that is queued",
             "qwkhub toss\nqwkhub -c /srv/hub/qwkhub.yaml toss")
        .does([](const Invocation& invocation) {
            toss::Hub hub(load_config(invocation));
            return run_locked(hub, [&](toss::Report& report) { toss::toss_all(hub, report); });
        });
}

}  // namespace tools
