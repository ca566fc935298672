#include "net/server.hpp"

#include <algorithm>
#include <cerrno>

#include <poll.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include <csignal>

#include "net/calls.hpp"

namespace net {
namespace {

// From now on these signals reach no thread, and are read from a descriptor.
class Signals : boost::noncopyable {
public:
    Signals() {
        sigset_t set;
        sigemptyset(&set);
        for (const int signal : {SIGHUP, SIGINT, SIGTERM}) sigaddset(&set, signal);
        ::pthread_sigmask(SIG_BLOCK, &set, nullptr);
        std::signal(SIGPIPE, SIG_IGN);
        descriptor_ = ::signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);
        if (descriptor_ < 0) core::throw_errno("watch for signals");
    }
    ~Signals() { ::close(descriptor_); }

    [[nodiscard]] int descriptor() const { return descriptor_; }
    [[nodiscard]] std::optional<int> take() const {
        signalfd_siginfo info{};
        if (::read(descriptor_, &info, sizeof info) <= 0) return std::nullopt;
        return static_cast<int>(info.ssi_signo);
    }

private:
    int descriptor_;
};

// A call has up to five open at once, and the usual limit is 1024.
void allow_all_descriptors() {
    rlimit limit{};
    if (::getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
    limit.rlim_cur = limit.rlim_max;
    ::setrlimit(RLIMIT_NOFILE, &limit);
}

const hub::Config& with_services(const hub::Config& config) {
    if (config.serve.services.empty())
        throw core::UsageError(config.paths.config.string() +
                               ": there is nowhere to listen; add serve: {ftp: \"127.0.0.1:2121\"} or serve.http");
    return config;
}

bool is_console_in_the_clear(const hub::ServeSettings& serve) {
    return serve.has_console() && !serve.require_tls && std::ranges::any_of(serve.services, [](const auto& service) {
               return service.protocol == hub::Protocol::http && !service.endpoint.address.is_loopback();
           });
}

class Server {
public:
    Server(const hub::Config& config, Console console, const std::function<void(std::string_view)>& print)
        : print_(print), site_(with_services(config), console) {
        for (const hub::Service& service : config.serve.services)
            ports_.push_back({service, Listener(service.endpoint)});
        for (const Port& port : ports_) announce(port);
        if (is_console_in_the_clear(config.serve))
            say("warning: the console's password can cross the network unencrypted; use serve.https");
    }

    void run() {
        {
            Calls calls(site_);
            while (true) {
                await_work();
                if (const std::optional<int> signal = signals_.take()) {
                    if (*signal != SIGHUP) break;
                    reload();
                }
                for (Port& port : ports_) take_call(port, calls);
            }
            ports_.clear();
        }
        say("stopped");
    }

private:
    struct Port {
        hub::Service service;
        Listener listener;
    };

    void say(const std::string& line) {
        site_.log.write("serve: " + line);
        print_(line);
    }

    void announce(const Port& port) {
        say(fmt::format("listening on {}://{}", hub::to_string(port.service.protocol), port.listener.endpoint().str()));
    }

    void await_work() const {
        std::vector<pollfd> watched{{signals_.descriptor(), POLLIN, 0}};
        for (const Port& port : ports_) watched.push_back({port.listener.descriptor(), POLLIN, 0});
        if (::poll(watched.data(), watched.size(), -1) < 0 && errno != EINTR) core::throw_errno("wait for calls");
    }

    void take_call(Port& port, Calls& calls) {
        try {
            if (auto stream = port.listener.accept(site_.cut)) calls.take(std::move(*stream), port.service.protocol);
        } catch (const std::exception& error) {
            // Out of descriptors or threads, until some call ends.
            say(error.what());
            std::this_thread::sleep_for(std::chrono::seconds(1));
        }
    }

    void reload() {
        try {
            const hub::Config config = hub::load_config(site_.tosser.config()->paths.config);
            site_.reload(with_services(config));
            move_ports(config.serve.services);
        } catch (const std::exception& error) {
            say(fmt::format("the old configuration stays: {}", error.what()));
        }
    }

    bool open_port(const hub::Service& service) {
        try {
            announce(ports_.emplace_back(Port{service, Listener(service.endpoint)}));
            return true;
        } catch (const core::TryLater& error) {
            say(error.what());
            return false;
        }
    }

    // The old ones close first, since a new one may want the same number. They open again if their successor cannot.
    void move_ports(const std::vector<hub::Service>& services) {
        std::vector<hub::Service> closed;
        std::erase_if(ports_, [&](const Port& port) {
            if (std::ranges::find(services, port.service) != services.end()) return false;
            closed.push_back({port.service.protocol, port.listener.endpoint()});
            return true;
        });
        std::set<hub::Protocol> failed;
        for (const hub::Service& service : services) {
            if (std::ranges::find(ports_, service, &Port::service) == ports_.end() && !open_port(service))
                failed.insert(service.protocol);
        }
        for (const hub::Service& service : closed) {
            if (failed.contains(service.protocol)) open_port(service);
        }
    }

    const std::function<void(std::string_view)>& print_;
    Signals signals_;  // before the site starts its thread
    Site site_;
    std::vector<Port> ports_;
};

}  // namespace

void serve(const hub::Config& config, Console console, const std::function<void(std::string_view)>& print) {
    allow_all_descriptors();
    Server(config, console, print).run();
}

}  // namespace net
