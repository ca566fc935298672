#include "core/os/workers.hpp"

#include <algorithm>
#include <utility>

namespace core {
namespace {

constexpr std::size_t max_waiting_jobs = 24;
// One thread cannot keep more than this busy with packets to compress.
constexpr unsigned max_cores = 4;

}  // namespace

void Workers::add(std::packaged_task<void()> job) {
    std::unique_lock lock(mutex_);
    jobs_.push_back(std::move(job));
    const bool has_backlog = jobs_.size() > 1;
    lock.unlock();
    if (has_backlog) hire_helpers();
    has_job_.notify_one();
    work_down_to(max_waiting_jobs);
}

void Workers::hire_helpers() {
    if (std::exchange(has_hired_, true)) return;
    try {
        for (unsigned core = 1; core < std::min(std::thread::hardware_concurrency(), max_cores); ++core)
            helpers_.emplace_back([this](const std::stop_token& stop) { help(stop); });
    } catch (const std::system_error&) {
        // The account may start no more threads. The caller then does all the work.
    }
}

void Workers::help(const std::stop_token& stop) {
    while (true) {
        if (std::unique_lock lock(mutex_); !has_job_.wait(lock, stop, [this] { return !jobs_.empty(); })) return;
        work_down_to(0);
    }
}

bool Workers::work_down_to(std::size_t most) {
    std::unique_lock lock(mutex_);
    if (jobs_.size() <= most) return false;
    std::packaged_task<void()> job = std::move(jobs_.front());
    jobs_.pop_front();
    lock.unlock();
    job();
    return true;
}

}  // namespace core
