// The last step of the export: puts committed files in place, syncs their folders, and records them as published.
#pragma once

#include <set>

#include "toss/report.hpp"

namespace toss {

class Publisher {
public:
    Publisher(Hub& hub, Report& report) : hub_(hub), report_(report) {}

    // `staged` has every committed file of its links that is not yet published. Those that must wait stay staged.
    void publish(std::vector<hub::Staged> staged);
    // Whether the link has a committed file that is not in place.
    [[nodiscard]] bool is_blocked(const hub::Link& link) const { return blocked_.contains(link.key); }

private:
    void sweep(const std::vector<hub::Staged>& staged);
    std::vector<hub::Staged> put_in_place(std::vector<hub::Staged> staged);
    void sync_folders(std::vector<hub::Staged>& placed);
    void log_and_count(const hub::PacketRecord& packet);

    Hub& hub_;
    Report& report_;
    std::set<hub::LinkKey> blocked_;
};

}  // namespace toss
