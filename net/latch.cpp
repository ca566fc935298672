#include "net/latch.hpp"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <span>

#include "core/error.hpp"

namespace net {
namespace {

bool poll_until(std::span<pollfd> watched, Deadline deadline) {
    while (true) {
        const Duration left = std::chrono::ceil<Duration>(deadline - std::chrono::steady_clock::now());
        const int ready = ::poll(watched.data(), watched.size(), static_cast<int>(std::max(left, Duration(0)).count()));
        if (ready >= 0) return ready > 0;
        if (errno != EINTR) core::throw_errno("wait for the network");
    }
}

}  // namespace

Latch::Latch() : descriptor_(::eventfd(0, EFD_CLOEXEC)) {
    if (descriptor_ < 0) core::throw_errno("create an event");
}

Latch::~Latch() {
    ::close(descriptor_);
}

void Latch::set() {
    ::eventfd_write(descriptor_, 1);
}

bool Latch::is_set_within(Duration duration) const {
    std::array<pollfd, 1> watched{{{descriptor_, POLLIN, 0}}};
    return poll_until(watched, after(duration));
}

bool Latch::wait_until_ready(int descriptor, short events, Deadline deadline) const {
    std::array<pollfd, 2> watched{{{descriptor_, POLLIN, 0}, {descriptor, events, 0}}};
    return poll_until(watched, deadline) && watched[0].revents == 0;
}

}  // namespace net
