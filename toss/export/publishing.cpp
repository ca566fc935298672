#include "toss/export/publishing.hpp"

#include <future>

#include "toss/links/adapter.hpp"
#include "toss/export/outbox.hpp"

namespace toss {
namespace {

// One link's files. They go in order, so one that must wait holds back the rest.
struct LinkFiles {
    const hub::Link* link = nullptr;
    Adapter* adapter = nullptr;
    std::vector<hub::Staged> files;
    std::size_t placed = 0;
    std::exception_ptr failure;

    void run() {
        try {
            while (placed < files.size() && place(files[placed])) ++placed;
        } catch (const std::exception&) {
            failure = std::current_exception();
        }
    }

    bool place(hub::Staged& file) const {
        // A missing file counts as published, so its whole folder must not be missing, as when a disk is not mounted.
        if (!core::is_folder(file.temporary.parent_path()))
            throw core::TryLater(file.temporary.parent_path().string() +
                                 " is gone, with a packet in it; bring it back, or create it and rescan");
        return adapter->publish(*link, file);
    }
};

// The time goes in waiting for the disk, which can serve several syncs as soon as one.
void run_side_by_side(const std::vector<LinkFiles*>& links) {
    constexpr std::size_t links_for_a_thread = 4;
    std::vector<std::future<void>> others;
    const std::size_t threads = std::clamp<std::size_t>(links.size() / links_for_a_thread, 1, 8);
    const auto run_share = [&](std::size_t first) {
        for (std::size_t i = first; i < links.size(); i += threads) links[i]->run();
    };
    for (std::size_t first = 1; first < threads; ++first)
        others.push_back(std::async(std::launch::async | std::launch::deferred, run_share, first));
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
        hub_.store.packets.mark_published(each, hub_.adapter_for(*hub_.roster.link(each.link)).is_collected());
        hub_.store.activity.packed(each.link, each.destination);
    }
    transaction.commit();
    for (const hub::Staged& each : placed) log_and_count(hub_.store.packets.find(each.packet).value());
}

// Deletes what dead runs wrote for these links and never committed.
void Publisher::sweep(const std::vector<hub::Staged>& staged) {
    std::map<core::Path, std::set<std::string>> prefixes;
    std::set<core::Path> committed;
    for (const hub::Staged& each : staged) {
        prefixes[each.temporary.parent_path()].insert(OutputBatch::prefix_for(each.link));
        committed.insert(each.temporary.filename());
    }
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
    std::map<hub::LinkKey, LinkFiles> by_link;
    for (hub::Staged& each : staged) by_link[each.link].files.push_back(std::move(each));
    std::vector<LinkFiles*> independent;
    for (auto& [key, files_of_link] : by_link) {
        files_of_link.link = hub_.roster.link(key);
        // One that was written for a former holder of the link waits for the review of queues to take it back.
        const auto is_anothers = [&link = files_of_link.link](const hub::Staged& file) {
            return link->has_changed_owner(file.owner);
        };
        if (files_of_link.link == nullptr || std::ranges::any_of(files_of_link.files, is_anothers)) continue;
        files_of_link.adapter = &hub_.adapter_for(*files_of_link.link);
        if (files_of_link.adapter->publishes_side_by_side())
            independent.push_back(&files_of_link);
        else
            files_of_link.run();
    }
    run_side_by_side(independent);
    // Two links with one address may have met at its flag.
    for (LinkFiles* files_of_link : independent) {
        if (!files_of_link->failure) files_of_link->run();
    }

    std::vector<hub::Staged> placed;
    for (auto& entry : by_link) {
        LinkFiles& files_of_link = entry.second;
        if (files_of_link.placed < files_of_link.files.size()) blocked_.insert(entry.first);
        if (files_of_link.failure) {
            continue_on_error(hub_, report_, files_of_link.link, [&] { std::rethrow_exception(files_of_link.failure); });
            // The file may have got its name before the failure, and the other links' commit comes next.
            const core::Path folder = files_of_link.files.at(files_of_link.placed).destination.parent_path();
            continue_on_error(hub_, report_, files_of_link.link, [&] {
                if (core::is_folder(folder)) core::sync_folder(folder);
            });
        }
        std::move(files_of_link.files.begin(), files_of_link.files.begin() + static_cast<std::ptrdiff_t>(files_of_link.placed),
                  std::back_inserter(placed));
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
