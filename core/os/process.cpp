#include "core/os/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <thread>

#include "core/error.hpp"
#include "core/os/folder.hpp"
#include "core/os/scratch.hpp"
#include "core/text/ascii.hpp"

namespace core {
namespace {

class Pipe : boost::noncopyable {
public:
    Pipe() {
        if (::pipe2(ends_.data(), O_CLOEXEC) != 0) throw_errno("create a pipe");
    }
    ~Pipe() {
        close(ends_[0]);
        close(ends_[1]);
    }

    [[nodiscard]] int reading_end() const { return ends_[0]; }
    [[nodiscard]] int writing_end() const { return ends_[1]; }
    void close_writing_end() { close(ends_[1]); }

    // Empty, and closed, at the end.
    std::string_view read(std::span<char> buffer) {
        const ssize_t count = ::read(ends_[0], buffer.data(), buffer.size());
        if (count <= 0 && (count == 0 || errno != EINTR)) close(ends_[0]);
        return {buffer.data(), count > 0 ? static_cast<std::size_t>(count) : 0};
    }

private:
    static void close(int& end) {
        if (end >= 0) ::close(end);
        end = -1;
    }
    std::array<int, 2> ends_{-1, -1};
};

// Leads a process group of its own, which is ended with it.
class Child : boost::noncopyable {
public:
    Child(const Command& command, int input, int output, int errors) {
        std::vector<char*> arguments;
        for (const std::string& argument : command.arguments) arguments.push_back(const_cast<char*>(argument.c_str()));
        arguments.push_back(nullptr);
        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
        posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
        posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
        if (!command.folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, command.folder.c_str());
        sigset_t none, all;
        sigemptyset(&none);
        sigfillset(&all);
        posix_spawnattr_t attributes;
        posix_spawnattr_init(&attributes);
        posix_spawnattr_setsigmask(&attributes, &none);
        posix_spawnattr_setsigdefault(&attributes, &all);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
        const int failure = posix_spawnp(&id_, arguments[0], &actions, &attributes, arguments.data(), environ);
        posix_spawnattr_destroy(&attributes);
        posix_spawn_file_actions_destroy(&actions);
        errno = failure;
        if (failure != 0) throw_errno("start " + command.arguments.at(0));
    }
    ~Child() {
        if (status_) return;
        ::kill(-id_, SIGKILL);
        ::waitpid(id_, nullptr, 0);
    }

    std::optional<int> status() {
        int raw = 0;
        if (!status_ && ::waitpid(id_, &raw, WNOHANG) == id_)
            status_ = WIFEXITED(raw) ? WEXITSTATUS(raw) : 128 + WTERMSIG(raw);
        return status_;
    }

private:
    pid_t id_ = 0;
    std::optional<int> status_;
};

}  // namespace

std::optional<Path> find_program(std::string_view name) {
    const auto runs = [](const Path& path) { return ::access(path.c_str(), X_OK) == 0 && file_info(path); };
    const Path program{std::string(name)};
    if (program.has_parent_path()) return runs(program) ? std::optional(program) : std::nullopt;
    const char* search = std::getenv("PATH");
    for (const std::string_view folder : split(search != nullptr ? search : "/usr/bin:/bin", ':')) {
        const Path path = Path(std::string(folder)) / program;
        if (!folder.empty() && runs(path)) return path;
    }
    return std::nullopt;
}

Exit run(const Command& command) {
    // From a file, so that the program has all of its input even if we are killed.
    File input = command.input.empty() ? File::open("/dev/null") : File::scratch(temporary_folder());
    input.write_at(0, command.input);
    Pipe output, errors;
    Child child(command, input.descriptor(), output.writing_end(), errors.writing_end());
    output.close_writing_end();
    errors.close_writing_end();

    Exit exit;
    const auto deadline = std::chrono::steady_clock::now() + command.time_limit;
    std::string buffer(std::size_t{64} << 10U, '\0');
    while (std::chrono::steady_clock::now() < deadline) {
        // Asked first: whatever it wrote before it ended is then in the pipes.
        const std::optional<int> status = child.status();
        std::array<pollfd, 2> pipes{{{output.reading_end(), POLLIN, 0}, {errors.reading_end(), POLLIN, 0}}};
        const bool both_closed = pipes[0].fd < 0 && pipes[1].fd < 0;
        const int ready = ::poll(pipes.data(), pipes.size(), status ? 0 : both_closed ? 1 : 100);
        if (status && ready == 0) {
            exit.status = *status;
            return exit;
        }
        if (pipes[0].revents != 0) {
            const std::string_view piece = output.read(buffer);
            if (command.output && !piece.empty()) command.output(piece);
            if (!command.output && !piece.empty()) exit.last_output = piece.substr(0, 300);
        }
        if (pipes[1].revents != 0) exit.errors.append(errors.read(buffer).substr(0, 1000 - exit.errors.size()));
        if (command.watch) command.watch();
    }
    exit.timed_out = true;
    exit.status = 128 + SIGKILL;
    return exit;
}

}  // namespace core
