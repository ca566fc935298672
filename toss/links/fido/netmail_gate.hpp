// Netmail from another network enters Fido under an alias at our address, so that an answer finds its way back.
#pragma once

#include "fido/encode.hpp"
#include "toss/hub.hpp"
#include "toss/links/fido/netmail_export.hpp"

namespace toss::fido_links {

// For one outbox.
class NetmailGate {
public:
    explicit NetmailGate(Hub& hub) : hub_(hub) {}

    // As `as_netmail`, under the author's alias if it needs one.
    OutgoingNetmail encode(const hub::StoredMessage& netmail, const fido::Style& style,
                           std::optional<core::Instant> via);
    // Within the transaction that commits the packet: remembers the aliases, and the MSGIDs that answers will name.
    void commit();

private:
    [[nodiscard]] std::string alias_of(const hub::StoredMessage& netmail) const;

    Hub& hub_;
    std::map<std::string, core::Party> aliases_;
    std::vector<std::pair<hub::MessageKey, core::Hash>> msgids_;
};

}  // namespace toss::fido_links
