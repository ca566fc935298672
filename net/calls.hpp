// The calls under way, a thread each, within the limits on connections. For the one thread that takes calls.
#pragma once

#include <atomic>

#include "net/site.hpp"

namespace net {

class Calls : boost::noncopyable {
public:
    explicit Calls(Site& site) : site_(site) {}
    // Ends idle calls at once, and gives transfers a few seconds to finish.
    ~Calls();

    // Answers it, or turns it away.
    void take(Stream stream, hub::Protocol protocol);

private:
    struct Call {
        hub::IpAddress caller;
        std::atomic<bool> is_over = false;
        std::thread thread;
    };
    void forget_finished();
    void turn_away(Stream& stream, hub::Protocol protocol, std::string_view key);

    Site& site_;
    std::list<Call> calls_;
    Deadline quiet_until_;  // so that a flood of calls does not flood the log
};

}  // namespace net
