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
    Hub& hub_;
    const hub::Link& link_;
};

}  // namespace toss
