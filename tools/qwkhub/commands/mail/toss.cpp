#include "toss/toss.hpp"

#include "tools/qwkhub/running.hpp"

namespace tools {

void add_toss(Command& program) {
    program
        .add("toss", "Import all waiting mail, then export all that is queued",
             "qwkhub toss\nqwkhub -c /srv/hub/qwkhub.yaml toss")
        .does([](const Invocation& invocation) { return run_with_report(invocation, toss::toss_all); });
}

}  // namespace tools
