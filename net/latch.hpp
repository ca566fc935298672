// A flag that is set once, and that wakes every thread which waits for it alone or together with a socket.
#pragma once

#include <boost/core/noncopyable.hpp>
#include <chrono>

namespace net {

using Duration = std::chrono::milliseconds;
using Deadline = std::chrono::steady_clock::time_point;

inline Deadline after(Duration duration) {
    return std::chrono::steady_clock::now() + duration;
}
inline bool has_passed(Deadline deadline) {
    return std::chrono::steady_clock::now() >= deadline;
}

class Latch : boost::noncopyable {
public:
    Latch();
    ~Latch();

    void set();
    [[nodiscard]] bool is_set() const { return is_set_within(Duration(0)); }
    [[nodiscard]] bool is_set_within(Duration duration) const;

    // Waits for poll(2) `events` on a descriptor. False at the deadline, and once the latch is set.
    [[nodiscard]] bool wait_until_ready(int descriptor, short events, Deadline deadline) const;

private:
    int descriptor_;
};

}  // namespace net
