// The one thread of a server that changes the store. It holds the hub's lock only while it works, and does all that
// callers have asked for meanwhile in one run. Every method may be called from any other thread.
#pragma once

#include <condition_variable>
#include <functional>
#include <future>
#include <list>
#include <set>
#include <thread>

#include "toss/writer.hpp"

namespace net {

class Tosser : boost::noncopyable {
public:
    explicit Tosser(const hub::Config& config);
    ~Tosser();

    // Its links have no keys; the roster's have.
    [[nodiscard]] std::shared_ptr<const hub::Config> config() const;

    // Waits a little for it to take in files of the configuration that have changed. It does so before any work too.
    void catch_up();
    // Whether there are such changes, and it has not yet looked at them.
    bool is_behind();

    // These three return at once.
    void reload(hub::Config config);  // if the store refuses it, that is logged and the old one stays
    void toss_soon(const core::LinkName& sender);
    void note_collected(const core::LinkName& link);

    // Packs what is queued for the link, after tossing every upload announced before.
    // Throws TryLater if that fails, or takes longer than serve.pack_wait_seconds.
    void pack(const core::LinkName& caller);

    // Runs `work` on the tosser's thread under the lock, waits for it, and throws what it throws.
    // Throws TryLater, without running it, if it cannot begin within `patience`.
    void run(const std::function<void(toss::Hub&)>& work, std::chrono::seconds patience = std::chrono::seconds(10));

    // From now on nobody waits for another process's lock: `pack` and `run` throw instead.
    void stop_waiting();

private:
    using Names = std::set<core::LinkName>;
    struct Caller {
        core::LinkName name;
        std::promise<void> packed;
    };
    struct Batch {
        std::optional<hub::Config> config;
        Names senders, collected;
        std::vector<Caller> callers;
        std::list<std::packaged_task<void(toss::Hub&)>> jobs;
        [[nodiscard]] bool empty() const;
    };

    void work();
    std::optional<toss::Lock> try_lock();
    Batch take_batch();
    void publish_config(std::string_view event);
    void toss(Batch& batch);
    void record_calls(const Batch& batch);

    // The thread's own.
    toss::Writer writer_;
    toss::Log log_;
    Names unfinished_;  // senders whose toss met trouble
    std::map<core::LinkName, core::Instant> last_heard_;
    std::string lock_trouble_;  // as last logged

    mutable std::mutex mutex_;
    std::condition_variable wake_;
    std::shared_ptr<const hub::Config> config_;
    std::string seen_stamp_;  // as the writer has it
    Batch next_;
    std::uint64_t batches_taken_ = 0;
    bool is_hurried_ = false;
    bool is_ending_ = false;
    std::thread thread_;
};

}  // namespace net
