// The qwkhub program: runs the chosen command, and turns each kind of failure into its exit status.
#include <csignal>
#include <cstdio>

#include "core/error.hpp"
#include "tools/qwkhub/command.hpp"
#include "tools/qwkhub/output.hpp"

namespace tools {

#define COMMAND(name) void add_##name(Command& program);
#include "command_list.inc"
#undef COMMAND

namespace {

void declare_commands(Command& program) {
#define COMMAND(name) add_##name(program);
#include "command_list.inc"
#undef COMMAND
}

Status failing(const std::exception& error, Status status) {
    print_error(error.what());
    return status;
}

Status run_program(int count, char** arguments) {
    try {
        Invocation invocation;
        const auto [action, status] = Command::parse(count, arguments, invocation, declare_commands);
        const Status result = action ? action(invocation) : status;
        if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) core::throw_errno("write the output");
        return result;
    } catch (const core::UsageError& error) {
        return failing(error, Status::usage);
    } catch (const core::BadInput& error) {
        return failing(error, Status::held);
    } catch (const std::exception& error) {
        return failing(error, Status::try_later);
    }
}

}  // namespace
}  // namespace tools

int main(int count, char** arguments) {
    // Past a limit on file size a write should fail, as on a full disk, and not kill us.
    std::signal(SIGXFSZ, SIG_IGN);
    // If our parent ignored it, we would never learn how a helper ended.
    std::signal(SIGCHLD, SIG_DFL);
    return static_cast<int>(tools::run_program(count, arguments));
}
