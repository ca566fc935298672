// Changes to what a link gets, for AreaFix, door commands, SOUP commands and the sysop alike. Within a transaction.
#pragma once

#include "toss/hub.hpp"

namespace toss {

enum class Requester : std::uint8_t {
    link,
    sysop,  // may give and take away restricted areas
};
enum class Change : std::uint8_t { done, already_so, refused };

class Subscriptions {
public:
    Subscriptions(Hub& hub, const hub::Link& link) : hub_(hub), link_(link) {}

    // The areas that the link may have, whether or not it has them.
    [[nodiscard]] std::vector<const hub::Area*> available() const;
    [[nodiscard]] std::vector<const hub::Area*> subscribed() const;

    // It starts with the next message to arrive.
    Change subscribe(const hub::Area& area, Requester requester = Requester::link);
    // What is queued for the link in that area goes too.
    Change unsubscribe(const hub::Area& area, Requester requester = Requester::link);

    // For an area that we have asked the link to drop. No new post goes there, but those that are queued still do, and
    // the link's own, which may be on their way, are still taken. `unsubscribe` ends that.
    void leave(const hub::Area& area);
    // The number of the area's last message when it was left; null if it was not.
    [[nodiscard]] std::optional<hub::MessageNumber> left_at(const hub::Area& area) const;

    // The number of the first of the area's last `count` messages.
    hub::MessageNumber last(const hub::Area& area, std::uint64_t count);
    // Queues the messages from `first` on, as a rescan, unless they are queued already. Returns how many.
    std::uint64_t rescan(const hub::Area& area, hub::MessageNumber first);
    // Clears the link's queue for the area, then rescans from `first`. A number past the end leaves nothing queued.
    std::uint64_t set_pointer(const hub::Area& area, hub::MessageNumber first);

    // A link cannot lift the sysop's pause.
    Change pause(Requester requester = Requester::link);
    Change resume(Requester requester = Requester::link);

private:
    void set_left_at(const hub::Area& area, std::optional<hub::MessageNumber> number);

    Hub& hub_;
    const hub::Link& link_;
};

}  // namespace toss
