// A relayed area has one link that gets its posts without being subscribed: the relay link. GroupMail works this way.
// There, a member hub relays posts to its uplink, and the top star (the area's root hub) relays them to its holding
// folder. The shared rules know only this interface.
#pragma once

#include "toss/report.hpp"
#include "toss/rules/delivery_rules.hpp"
#include "toss/rules/netmail_router.hpp"

namespace toss {

// For `status`.
struct RelayState {
    const hub::Area* area = nullptr;
    std::string id, role;
    std::optional<core::Instant> date;  // of the newest file that was tossed or published
    std::vector<std::string> failed;    // the files that keep that date from advancing
};

class Relay {
public:
    virtual ~Relay() = default;

    // Null if the area is not relayed.
    [[nodiscard]] virtual const hub::Link* link_for(const hub::Area& area) const = 0;
    // Whether the link may post in the area without being subscribed.
    [[nodiscard]] virtual bool lets_post(const hub::Link& link, const hub::Area& area) const = 0;
    // For a queued post: `reroute` or `defer` if `link` was the relay link and no longer is. Otherwise null.
    virtual std::optional<Decision> review(const hub::StoredMessage& post, const hub::Area& area,
                                           hub::LinkKey link) = 0;
    // Why the relay link does not get this post; empty if it does.
    [[nodiscard]] virtual std::string_view refusal(const hub::StoredMessage& post) const = 0;
    // For netmail that carries someone else's post to a relay link. `via` is the link that it was last meant for.
    [[nodiscard]] virtual Route route(const hub::StoredMessage& netmail, const hub::Link* via) const = 0;

    // Administration.
    [[nodiscard]] virtual std::vector<RelayState> states() const = 0;
    // Has the mailer call a relay link and ask for new files. The caller holds the lock.
    virtual void poll(const hub::Link& link) = 0;
    // Answers the file requests of a caller, which the mailer has described in an SRIF file.
    virtual void answer_requests(const core::Path& srif_file) = 0;
};

}  // namespace toss
