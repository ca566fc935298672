// How a command declares itself. Each file in commands/ defines `void add_NAME(Command& program)`.
// CLI11 stays behind this header, since it is slow to compile.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace tools {

enum class Status : int {
    done = 0,
    held = 1,  // done, but something is left for the sysop
    usage = 2,
    try_later = 75,
};

// What every command is given.
struct Invocation {
    std::string config;  // from -c; empty if not given
};

class Command {
public:
    using Action = std::function<Status(const Invocation&)>;

    // `examples` are whole command lines, one a line.
    Command add(const std::string& name, const std::string& summary, const std::string& examples = {});

    // A name with dashes ("--area,-a") is an option, and one without ("FILE") a positional argument. The values must
    // live as long as the action: keep them in a shared_ptr that it holds.
    Command& need(const std::string& name, auto& value, const std::string& help) {
        return take(name, value, help).require(name);
    }
    Command& take(const std::string& name, std::string& value, const std::string& help);
    Command& take(const std::string& name, std::vector<std::string>& values, const std::string& help);
    Command& take(const std::string& name, std::optional<std::uint64_t>& value, const std::string& help);
    Command& flag(const std::string& name, bool& value, const std::string& help);

    // `work` returns a Status, or nothing for `done`. It reports failure by throwing an error of core/error.hpp.
    template <class Work>
    void does(Work work) {
        if constexpr (std::is_void_v<std::invoke_result_t<Work, const Invocation&>>)
            set_action([work](const Invocation& invocation) { return work(invocation), Status::done; });
        else
            set_action(work);
    }

    // Parses the command line. Returns the chosen action, or the status to exit with after help or wrong usage.
    static std::pair<Action, Status> parse(int count, char** arguments, Invocation& invocation,
                                           void (*declare)(Command& program));

private:
    Command(CLI::App& app, Action& chosen) : app_(&app), chosen_(&chosen) {}

    Command& require(const std::string& name);
    void set_action(Action action);

    CLI::App* app_;
    Action* chosen_;
};

}  // namespace tools
