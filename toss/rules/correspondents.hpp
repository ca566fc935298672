// A Synchronet user's answer to gated netmail comes to the author's bare name at our ID, with nothing to say which
// message it answers. So the hub remembers who has written to whom, as aliases (hub/store/links/routes.hpp).
#pragma once

#include "toss/hub.hpp"

namespace toss {

class Correspondents {
public:
    explicit Correspondents(Hub& hub) : hub_(hub) {}

    // The netmail is going out by that QWK link. An author on this hub is noted too, so that a namesake elsewhere does
    // not get the answer.
    void note(const hub::Link& link, const hub::StoredMessage& netmail);
    // Within the export's transaction.
    void commit();

    // Whom netmail from that link to a bare name is for. Null if it is for this hub, or if two authors of that name
    // cannot be told apart. A user of this hub keeps mail to that name, unless its subject answers the other author's.
    [[nodiscard]] std::optional<core::Party> find(const hub::Link& link, const hub::StoredMessage& netmail) const;

private:
    Hub& hub_;
    std::vector<std::pair<std::string, core::Party>> noted_;
};

}  // namespace toss
