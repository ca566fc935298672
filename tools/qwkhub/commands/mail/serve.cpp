#include <cstdio>

#include "net/server.hpp"
#include "tools/output.hpp"
#include "tools/running.hpp"

namespace tools {

void add_serve(Command& program) {
    program
        .add("serve", "Take calls by FTP and HTTP until stopped; SIGHUP reloads the configuration",
             "qwkhub serve\nqwkhub -c /srv/hub/qwkhub.yaml serve")
        .does([](const Invocation& invocation) {
            net::serve(load_config(invocation), [](std::string_view line) {
                say(line);
                std::fflush(stdout);
            });
            return Status::done;
        });
}

}  // namespace tools
