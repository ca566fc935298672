#include "hub/config/passwords.hpp"
#include "tools/qwkhub/command.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/prompts.hpp"

namespace tools {

void add_hash_password(Command& program) {
    program
        .add("hash-password", "Read a password from standard input, and print its hash for the configuration",
             "qwkhub hash-password\nqwkhub hash-password < secret.txt")
        .does([](const Invocation& /*invocation*/) { print_line(hub::hash_password(read_password())); });
}

}  // namespace tools
