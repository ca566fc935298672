// A queued message as Fido netmail, and netmail as *.MSG files in the netmail folder.
#pragma once

#include "fido/encode.hpp"
#include "toss/outbox.hpp"

namespace toss::fido_links {

struct OutgoingNetmail {
    fido::NetmailEnds ends;
    fido::Encoded encoded;
};

// `style.own` is the sender of whatever has no Fido address of its own. Mail for this hub is addressed to it.
OutgoingNetmail as_netmail(const hub::Config& config, const core::Message& message, const fido::Style& style,
                           std::optional<core::Instant> via);

// A post on its way up to the top star.
OutgoingNetmail as_group_netmail(const core::Message& message, const hub::Area& area, const hub::Link& uplink,
                                 const fido::Style& style, std::optional<core::Instant> via);

class NetmailFiler {
public:
    NetmailFiler(const hub::Config& config, Shipment& shipment) : config_(config), shipment_(shipment) {}

    // Mail for this hub is marked as sent, so that nothing sends it; other mail is marked for the mailer to delete.
    void file(const Delivery& delivery, const OutgoingNetmail& netmail);

    static bool is_its(const hub::Staged& staged);
    // Takes a higher number if an editor has used the planned one.
    static void publish(hub::Staged& staged);

private:
    const hub::Config& config_;
    Shipment& shipment_;
    std::optional<std::uint64_t> last_number_;
};

// The name after the highest in the folder.
core::Path next_stored_path(const core::Path& folder);

// Whether it is ours, or what stands for ours on a hub that has no Fido address.
bool is_this_hub(const hub::Config& config, const core::FidoAddress& address);

}  // namespace toss::fido_links
