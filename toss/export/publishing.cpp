#include "toss/export/publishing.hpp"

#include <algorithm>
#include <future>
#include <random>

#include "toss/export/outbox.hpp"
#include "toss/links/adapter.hpp"

namespace toss {
namespace {

// One link's files. For most links they go in order, so one that must wait holds back the rest.
struct PublishJob {
    const hub::Link* link = nullptr;
    Adapter* adapter = nullptr;
    std::vector<hub::Staged> files;
    std::vector<hub::Staged> placed;
    std::exception_ptr failure;  // the first
    core::Path failed_folder;
    std::chrono::seconds helper_time{};

    void run() {
        // Each failure may have waited for a time limit, and the hub is locked meanwhile.
        const auto now = std::chrono::steady_clock::now;
        const auto deadline = now() + 2 * helper_time;
        for (auto file = files.begin(); file != files.end(); ++file) {
            const auto started = now();
            if (try_to_place(*file))
                placed.push_back(*file);
            else if (adapter->publishes_in_order() || now() > deadline)
                return;
            else if (now() - started >= helper_time)  // the same few must not use up the time of every run
                std::shuffle(file + 1, files.end(), std::random_device());
        }
    }

    bool try_to_place(hub::Staged& file) {
        try {
            // A missing file counts as published. That would be wrong if its whole folder is missing (an unmounted
            // disk).
            if (!core::is_folder(file.temporary.parent_path()))
                throw core::TryLater(file.temporary.parent_path().string() +
                                     " is gone, with a packet in it; bring it back, or create it and rescan");
            return adapter->publish(*link, file);
        } catch (const std::exception&) {
            if (failure) return false;
            failure = std::current_exception();
            failed_folder = file.destination.parent_path();
            return false;
        }
    }
};

// Most of the time is spent waiting for syncs, and a disk completes several at once as fast as one.
void run_in_parallel(const std::map<core::Path, std::vector<PublishJob*>>& groups) {
    constexpr std::size_t groups_for_a_thread = 4;
    const std::size_t threads = std::clamp<std::size_t>(groups.size() / groups_for_a_thread, 1, 8);
    const auto run_share = [&](std::size_t share) {
        std::size_t index = 0;
        for (const auto& group : groups) {
            if (index++ % threads == share) std::ranges::for_each(group.second, &PublishJob::run);
        }
    };
    std::vector<std::future<void>> others;
    for (std::size_t share = 1; share < threads; ++share)
        others.push_back(std::async(std::launch::async | std::launch::deferred, run_share, share));
    run_share(0);
    for (std::future<void>& other : others) other.get();
}

}  // namespace

void Publisher::publish(std::vector<hub::Staged> staged) {
    sweep(staged);
    std::vector<hub::Staged> placed = put_in_place(std::move(staged));
    sync_folders(placed);
    if (placed.empty()) return;
    hub::Store::Transaction transaction(hub_.store);
    for (const hub::Staged& each : placed) {
        hub_.store.packets.mark_published(each, hub_.adapter_for(*hub_.roster.link(each.link)).awaits_collection());
        hub_.store.links.mark_packed(each.link, each.destination);
    }
    transaction.commit();
    for (const hub::Staged& each : placed) log_and_count(hub_.store.packets.find(each.packet).value());
}

// Deletes the temporary files that crashed runs wrote for these links and never committed.
void Publisher::sweep(const std::vector<hub::Staged>& staged) {
    std::map<core::Path, std::set<std::string>> prefixes;
    std::set<core::Path> committed;
    for (const hub::Staged& each : staged)
        prefixes[each.temporary.parent_path()].insert(OutputBatch::prefix_for(each.link));
    if (prefixes.empty()) return;
    for (const hub::Staged& each : hub_.store.packets.staged()) committed.insert(each.temporary.filename());
    for (const auto& folder : prefixes) {
        continue_on_error(hub_, report_, nullptr, [&] {
            for (const std::string& name : core::list_names(folder.first)) {
                if (folder.second.contains(name.substr(0, name.rfind('-') + 1)) && !committed.contains(name))
                    core::remove_file(folder.first / name);
            }
        });
    }
}

std::vector<hub::Staged> Publisher::put_in_place(std::vector<hub::Staged> staged) {
    std::map<hub::LinkKey, PublishJob> by_link;
    for (hub::Staged& each : staged) by_link[each.link].files.push_back(std::move(each));
    std::map<core::Path, std::vector<PublishJob*>> groups;
    for (auto& [key, job] : by_link) {
        job.link = hub_.roster.link(key);
        // A file that was written for the link's former owner (see Link::owner) waits for review_queues to recall it.
        const auto is_for_former_owner = [&link = job.link](const hub::Staged& file) {
            return link->has_changed_owner(file.owner);
        };
        if (job.link == nullptr || std::ranges::any_of(job.files, is_for_former_owner)) continue;
        job.adapter = &hub_.adapter_for(*job.link);
        job.helper_time = std::chrono::seconds(hub_.config.limits.helper_seconds);
        if (const auto group = job.adapter->publishing_group(*job.link))
            groups[*group].push_back(&job);
        else
            job.run();
    }
    run_in_parallel(groups);

    std::vector<hub::Staged> placed;
    for (auto& entry : by_link) {
        PublishJob& job = entry.second;
        if (job.placed.size() < job.files.size() && (job.adapter == nullptr || job.adapter->publishes_in_order()))
            blocked_.insert(entry.first);
        if (job.failure) {
            continue_on_error(hub_, report_, job.link, [&] { std::rethrow_exception(job.failure); });
            // The file may have been renamed before the failure, so sync its folder before the other links commit.
            const core::Path& folder = job.failed_folder;
            continue_on_error(hub_, report_, job.link, [&] {
                if (core::is_folder(folder)) core::sync_folder(folder);
            });
        }
        std::ranges::move(job.placed, std::back_inserter(placed));
    }
    return placed;
}

// Leaves out the files of a folder that cannot be synced.
void Publisher::sync_folders(std::vector<hub::Staged>& placed) {
    std::map<core::Path, bool> synced;
    std::erase_if(placed, [&](const hub::Staged& each) {
        const auto [folder, is_new] = synced.try_emplace(each.destination.parent_path());
        if (is_new)
            folder->second = continue_on_error(hub_, report_, hub_.roster.link(each.link),
                                               [&] { core::sync_folder(each.destination.parent_path()); });
        if (!folder->second) blocked_.insert(each.link);
        return !folder->second;
    });
}

void Publisher::log_and_count(const hub::PacketRecord& packet) {
    const std::string link = hub_.roster.name_of(packet.link);
    Traffic& traffic = report_.traffic[link];
    ++traffic.packets_out;
    traffic.messages_out += packet.messages;
    hub_.log.write(
        fmt::format("out: {} for {}: {} bytes, {} messages", packet.name, link, packet.bytes, packet.messages));
}

}  // namespace toss
