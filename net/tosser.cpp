#include "net/tosser.hpp"

#include <utility>

#include "core/os/folder.hpp"
#include "toss/export/collection.hpp"
#include "toss/export/recall.hpp"
#include "toss/toss.hpp"

namespace net {
namespace {

constexpr const char* hub_is_busy = "the hub is busy with a long toss; try again later";

// A reload may have removed some.
std::vector<const hub::Link*> links_named(const toss::Hub& hub, const std::set<core::LinkName>& names) {
    std::vector<const hub::Link*> links;
    for (const hub::Link& link : hub.roster.links()) {
        if (names.contains(link.name)) links.push_back(&link);
    }
    return links;
}

}  // namespace

bool Tosser::Batch::empty() const {
    return !config && senders.empty() && collected.empty() && callers.empty() && jobs.empty();
}

Tosser::Tosser(const hub::Config& config)
    : writer_(config),
      log_(config.paths.log_file()),
      config_(std::make_shared<const hub::Config>(config)),
      seen_stamp_(config.stamp) {
    // A store that cannot be written or read stops the server from starting. A lock that is taken does not.
    core::make_folders(config.paths.database.parent_path());
    core::File::open_to_change(config.paths.database);
    const toss::Hub trial(config);
    next_.jobs.emplace_back([](toss::Hub& /*hub*/) {});  // has the writer create or migrate the store
    writer_.on_invalid_config = [this](const core::UsageError& error) {
        log_.write(fmt::format("serve: the changed configuration cannot be used: {}", error.what()));
    };
    thread_ = std::thread([this] { work(); });
}

Tosser::~Tosser() {
    {
        const std::lock_guard guard(mutex_);
        is_hurried_ = is_ending_ = true;
    }
    wake_.notify_one();
    thread_.join();
}

std::shared_ptr<const hub::Config> Tosser::config() const {
    const std::lock_guard guard(mutex_);
    return config_;
}

void Tosser::reload(hub::Config config) {
    const std::lock_guard guard(mutex_);
    next_.config = std::move(config);
    wake_.notify_one();
}

void Tosser::toss_soon(const core::LinkName& sender) {
    const std::lock_guard guard(mutex_);
    next_.senders.insert(sender);
    wake_.notify_one();
}

void Tosser::note_collected(const core::LinkName& link) {
    const std::lock_guard guard(mutex_);
    next_.collected.insert(link);
    wake_.notify_one();
}

void Tosser::stop_waiting() {
    const std::lock_guard guard(mutex_);
    is_hurried_ = true;
}

void Tosser::pack(const core::LinkName& caller) {
    std::unique_lock lock(mutex_);
    std::future<void> packed = next_.callers.emplace_back(Caller{caller}).packed.get_future();
    const auto patience = config_->serve.pack_wait;
    lock.unlock();
    wake_.notify_one();
    if (packed.wait_for(patience) != std::future_status::ready) throw core::TryLater(hub_is_busy);
    try {
        packed.get();
    } catch (const std::future_error&) {
        throw core::TryLater(hub_is_busy);
    }
}

void Tosser::run(const std::function<void(toss::Hub&)>& work, std::chrono::seconds patience) {
    std::unique_lock lock(mutex_);
    const auto job = next_.jobs.emplace(next_.jobs.end(), work);
    std::future<void> done = job->get_future();
    const std::uint64_t batch = batches_taken_;
    lock.unlock();
    wake_.notify_one();
    if (done.wait_for(patience) != std::future_status::ready) {
        const std::lock_guard guard(mutex_);
        if (batch == batches_taken_) next_.jobs.erase(job);
    }
    try {
        done.get();
    } catch (const std::future_error&) {
        throw core::TryLater(hub_is_busy);
    }
}

Tosser::Batch Tosser::take_batch() {
    const std::lock_guard guard(mutex_);
    ++batches_taken_;
    return std::exchange(next_, {});
}

// Null while another process has it, or something else is in the way.
std::optional<toss::Lock> Tosser::try_lock() {
    try {
        toss::Lock lock = writer_.lock(std::chrono::milliseconds(500));
        lock_trouble_.clear();
        return lock;
    } catch (const toss::Locked&) {
        return std::nullopt;
    } catch (const core::Error& error) {
        if (std::exchange(lock_trouble_, error.what()) != error.what()) log_.write("trouble: " + lock_trouble_);
        std::this_thread::sleep_for(std::chrono::milliseconds(200));
        return std::nullopt;
    }
}

void Tosser::work() {
    while (true) {
        std::unique_lock guard(mutex_);
        wake_.wait(guard, [&] { return is_ending_ || !next_.empty(); });
        if (next_.empty()) return;
        const bool is_hurried = is_hurried_;
        guard.unlock();

        auto lock = try_lock();
        if (!lock && !is_hurried) continue;
        // A batch that is dropped breaks its promises. Its uploads stay in their spools for the next toss.
        Batch batch = take_batch();
        if (!lock) continue;
        unfinished_.merge(batch.senders);
        try {
            if (batch.config) {
                writer_.switch_to(std::move(*batch.config));
                publish_config("reloaded the configuration");
            }
        } catch (const std::exception& error) {
            writer_.hub().log.write(fmt::format("serve: the old configuration stays: {}", error.what()));
        }
        try {
            // The batch must see any edit that was made before it was taken.
            writer_.reload_if_changed(*lock);
            if (writer_.hub().config.stamp != config()->stamp) publish_config("took in the changed configuration");
            guard.lock();
            seen_stamp_ = writer_.seen_stamp();
            guard.unlock();
            toss(batch);
        } catch (const std::exception& error) {
            writer_.hub().log.write(fmt::format("trouble: {}", error.what()));
        }
        for (auto& job : batch.jobs) job(writer_.hub());
    }
}

bool Tosser::is_behind() {
    const auto loaded = config();
    const std::string stamp = hub::stamp_of(loaded->paths);
    const std::lock_guard guard(mutex_);
    return stamp != loaded->stamp && stamp != seen_stamp_;
}

void Tosser::catch_up() {
    try {
        if (is_behind()) run([](toss::Hub& /*hub*/) {}, std::chrono::seconds(2));
    } catch (const core::TryLater&) {
        // Until the hub is free, the accounts are the old ones.
    }
}

void Tosser::publish_config(std::string_view event) {
    // Before a new user can log in and be handed the old one's packet.
    toss::Report report;
    toss::take_back_from_new_owners(writer_.hub(), report);
    {
        const std::lock_guard guard(mutex_);
        config_ = std::make_shared<const hub::Config>(writer_.hub().config);
    }
    writer_.hub().log.write(fmt::format("serve: {}", event));
}

void Tosser::toss(Batch& batch) {
    Names callers;
    for (const Caller& caller : batch.callers) callers.insert(caller.name);

    toss::Report report;
    if (!unfinished_.empty() || !callers.empty())
        toss::toss_for(writer_.hub(), report, links_named(writer_.hub(), unfinished_),
                       links_named(writer_.hub(), callers));

    const auto trouble_of = [&](const core::LinkName& name) -> const std::string* {
        const hub::Link* link = report.link_troubles.empty() ? nullptr : writer_.hub().roster.link(name);
        const auto found = link == nullptr ? report.link_troubles.end() : report.link_troubles.find(link->key);
        return found == report.link_troubles.end() ? nullptr : &found->second;
    };
    std::erase_if(unfinished_, [&](const core::LinkName& name) { return trouble_of(name) == nullptr; });
    for (Caller& caller : batch.callers) {
        if (const std::string* trouble = trouble_of(caller.name))
            caller.packed.set_exception(std::make_exception_ptr(core::TryLater(*trouble)));
        else
            caller.packed.set_value();
    }
    record_calls(batch);
}

// A call without mail shows too that a link is alive, but is not worth a commit each time.
void Tosser::record_calls(const Batch& batch) {
    Names heard;
    for (const Caller& caller : batch.callers) {
        core::Instant& last = last_heard_[caller.name];
        if (std::chrono::abs(core::now() - last) < std::chrono::minutes(1)) continue;
        last = core::now();
        heard.insert(caller.name);
    }
    if (heard.empty() && batch.collected.empty()) return;

    hub::LinkTable& links = writer_.hub().store.links;
    hub::Store::Transaction transaction(writer_.hub().store);
    for (const hub::Link* link : links_named(writer_.hub(), heard)) links.mark_heard(link->key);
    auto before = links.activity();
    for (const hub::Link* link : links_named(writer_.hub(), batch.collected)) {
        toss::record_collection(writer_.hub(), link->key);
        // The next packet may be there already.
        const auto& waiting = before[link->key].waiting;
        if (waiting && core::path_exists(*waiting)) links.mark_packed(link->key, *waiting);
    }
    transaction.commit();
}

}  // namespace net
