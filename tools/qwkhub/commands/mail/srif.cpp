#include "tools/qwkhub/running.hpp"
#include "toss/rules/relay.hpp"

namespace tools {

void add_srif(Command& program) {
    const auto file = std::make_shared<std::string>();
    program
        .add("srif", "Answer a mailer's file request from the GroupMail holding directory",
             "qwkhub -c /srv/hub/qwkhub.yaml srif 00010064.srf")
        .need("FILE", *file, "The SRIF file that the mailer wrote (*S in binkd's exec line)")
        .does([file](const Invocation& invocation) {
            toss::Hub(load_config(invocation)).relay().answer_requests(*file);
        });
}

}  // namespace tools
