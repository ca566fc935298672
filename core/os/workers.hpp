// Shares jobs out among the cores. The caller's thread takes its turn whenever it would otherwise wait, so the work
// gets done with no other thread too. For one caller; a job must not wait for another.
#pragma once

#include <condition_variable>
#include <deque>
#include <future>
#include <thread>
#include <vector>

namespace core {

class Workers {
public:
    // The result has what the job returns or throws. It keeps `job` itself alive too.
    template <class Job>
    auto start(Job job) {
        std::packaged_task<std::invoke_result_t<Job&>()> task(std::move(job));
        auto result = task.get_future().share();
        add(std::packaged_task<void()>(std::move(task)));
        return result;
    }

    template <class T>
    static bool is_done(const std::shared_future<T>& result) {
        return result.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    }

    template <class T>
    void await(const std::shared_future<T>& result) {
        while (!is_done(result) && work_down_to(0)) continue;
        result.wait();
    }

private:
    void add(std::packaged_task<void()> job);
    void hire_helpers();
    void help(const std::stop_token& stop);
    // Does the oldest job if more than `most` are waiting.
    bool work_down_to(std::size_t most);

    std::mutex mutex_;  // over `jobs_`
    std::condition_variable_any has_job_;
    std::deque<std::packaged_task<void()>> jobs_;
    bool has_hired_ = false;
    std::vector<std::jthread> helpers_;  // last, so that they end first
};

}  // namespace core
