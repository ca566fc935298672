#include <cstdio>

#include "console/console.hpp"
#include "net/server.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"

namespace tools {

void add_serve(Command& program) {
    program
        .add("serve", "Take calls by FTP and HTTP until stopped; SIGHUP reloads the configuration",
             "qwkhub serve\nqwkhub -c /srv/hub/qwkhub.yaml serve")
        .does([](const Invocation& invocation) {
            net::serve(load_config(invocation), console::answer, [](std::string_view line) {
                print_line(line);
                std::fflush(stdout);
            });
        });
}

}  // namespace tools
