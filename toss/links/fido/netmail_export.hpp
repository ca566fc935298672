// A queued message as Fido netmail.
#pragma once

#include "fido/encode.hpp"
#include "toss/export/outbox.hpp"
#include "toss/hub.hpp"

namespace toss::fido_links {

struct OutgoingNetmail {
    fido::NetmailEnds ends;
    fido::Encoded encoded;
};

// `style.own` stands in for a From or To that has no Fido address. `via` is the time for our Via line, if one is due.
OutgoingNetmail as_netmail(const hub::Config& config, const core::Message& message, const fido::Style& style,
                           std::optional<core::Instant> via);

// A GroupMail post, as netmail to the uplink that leads to the conference's top star.
OutgoingNetmail as_group_netmail(const core::Message& message, const hub::Area& area, const hub::Link& uplink,
                                 const fido::Style& style, std::optional<core::Instant> via);

// Whether the address is one of ours. A hub that has no Fido address uses 0:0/0.
bool is_this_hub(const hub::Config& config, const core::FidoAddress& address);

// Netmail from another network enters Fido under an alias at our address, so that an answer finds its way back.
// Each outbox has its own gate, which collects aliases and MSGIDs until `commit`.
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
