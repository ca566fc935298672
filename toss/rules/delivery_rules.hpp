// Decides whether a link gets a message, from the message's envelope and the current configuration. It is asked when
// mail is queued, again when it is packed, and by every rescan and request. It changes nothing.
#pragma once

#include "toss/rules/area_access.hpp"

namespace toss {

enum class Answer : std::uint8_t {
    send,
    defer,     // the sysop can fix it, so it stays queued
    reroute,   // it belongs in another link's queue
    bounce,    // there is no route for it
    withhold,  // the link may not have it, or has seen it
};

enum class Occasion : std::uint8_t {
    arrival,
    rescan,  // the link asks for old mail, which it gets even if it has seen it
    queued,
    queued_rescan,
};

constexpr Occasion occasion_of(hub::Entry entry) {
    return entry.is_rescan ? Occasion::queued_rescan : Occasion::queued;
}

inline constexpr std::string_view came_from_this_link = "it came from this link";
inline constexpr std::string_view returned_to_author = "it was returned to its author";

struct Decision {
    Answer answer = Answer::send;
    std::string reason;               // for every answer but `send`
    const hub::Link* link = nullptr;  // netmail's next link, or the new link for `reroute`
    core::Party to;                   // UTF-8: netmail's recipient from here on; no address if it is local

    [[nodiscard]] bool is_to_be_queued() const { return answer == Answer::send || answer == Answer::defer; }
};

class DeliveryRules {
public:
    explicit DeliveryRules(Hub& hub) : hub_(hub), access_(hub) {}

    Decision decide(const hub::StoredMessage& mail, hub::LinkKey link, Occasion occasion);
    // For netmail that is in no queue yet. The answer is `reroute`, with its link, or `bounce`.
    Decision route(const hub::StoredMessage& netmail) { return decide(netmail, hub::LinkKey::hub, Occasion::arrival); }

    [[nodiscard]] bool may_post(const hub::Link& link, const hub::Area& area) const;
    // The links to ask about a new post. No other link gets it.
    const std::vector<const hub::Link*>& audience(const hub::Area& area) { return access_.audience(area); }

    bool receives(const hub::Link& link, const hub::Area& area) { return access_.of(link, area).receives; }

    // Why a link's queued posts in this area are deferred, if they are. It does not load the message.
    std::optional<std::string_view> deferral(hub::LinkKey link, hub::AreaKey area, hub::Entry entry);

    // The decision that new netmail would get. `to` is in UTF-8, and `source` is null for the hub's own.
    Decision preview(const hub::Link* source, const core::Party& to);

private:
    Decision decide_post(const hub::StoredMessage& post, hub::LinkKey key, Occasion occasion);
    Decision decide_netmail(const hub::StoredMessage& netmail, hub::LinkKey key, Occasion occasion);
    std::string_view reason_to_withhold(const hub::StoredMessage& post, const hub::Area& area, const hub::Link& link,
                                        const AreaAccess& access, bool is_rescan);
    [[nodiscard]] bool is_in_seen_by(const hub::StoredMessage& post, const hub::Link& link) const;
    [[nodiscard]] bool may_see_private(const hub::StoredMessage& post, const hub::Link& link,
                                       const AreaAccess& access) const;

    Hub& hub_;
    AreaAccessCache access_;
};

}  // namespace toss
