// A news server takes one article under each Message-ID, so a post that is queued in several areas leaves as one.
#pragma once

#include <set>

#include "toss/export/outbox.hpp"
#include "toss/hub.hpp"

namespace toss::soup_links {

// For one packet to a host.
class CrossPosts {
public:
    CrossPosts(Hub& hub, const hub::Link& host) : hub_(hub), host_(host) {}

    // The copies of this post in other areas that are still queued for the host and may be sent. Null if one of them
    // is deferred, in which case all must wait.
    std::optional<std::vector<hub::MessageInfo>> others(const Delivery& delivery);
    // Records that one article in the packet covers the delivery and these copies.
    void note_sent(const Delivery& delivery, const std::vector<hub::MessageInfo>& others);
    // Whether an article already in the packet covers this message. True only once for each.
    bool take_if_sent(hub::MessageKey message) { return unrecorded_.erase(message) > 0; }
    [[nodiscard]] bool has_unrecorded() const { return !unrecorded_.empty(); }

private:
    Hub& hub_;
    const hub::Link& host_;
    std::optional<std::map<hub::MessageKey, hub::Entry>> queued_;
    std::set<hub::MessageKey> unrecorded_;
};

}  // namespace toss::soup_links
