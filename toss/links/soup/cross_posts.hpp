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

    // The same post in other areas, where it is still queued for the host and may be sent. Null while one of
    // them is deferred, since the others must wait for it.
    std::optional<std::vector<hub::MessageInfo>> others(const Delivery& delivery);
    // An article in the packet stands for the delivery and for these.
    void note_sent(const Delivery& delivery, const std::vector<hub::MessageInfo>& others);
    // Whether the message is one of those others. True only once.
    bool take_if_sent(hub::MessageKey message) { return ahead_.erase(message) > 0; }
    [[nodiscard]] bool has_any_ahead() const { return !ahead_.empty(); }

private:
    Hub& hub_;
    const hub::Link& host_;
    std::optional<std::map<hub::MessageKey, hub::Entry>> queued_;
    std::set<hub::MessageKey> ahead_;
};

}  // namespace toss::soup_links
