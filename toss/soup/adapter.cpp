// Links of type soup-reader and soup-host.
#include "hub/packet_names.hpp"
#include "toss/adapters.hpp"
#include "toss/soup/incoming.hpp"
#include "toss/soup/outgoing.hpp"

namespace toss {
namespace soup_links {
namespace {

class SoupAdapter final : public Adapter {
public:
    using Adapter::Adapter;

    [[nodiscard]] bool serves(hub::LinkType type) const override {
        return type == hub::LinkType::soup_reader || type == hub::LinkType::soup_host;
    }
    [[nodiscard]] std::vector<Inbound> inbounds() const override { return spools(); }
    [[nodiscard]] bool wants_own(const hub::Link& link) const override { return link.soup.own_posts; }

    void read(const Arrival& arrival, const core::Contents& contents, Intake& intake) override {
        (arrival.inbound.link->is_reader() ? read_reply_packet : read_message_packet)(hub_, arrival, contents, intake);
    }

    std::unique_ptr<Outbox> open(const hub::Link& link, Shipment& shipment) override {
        core::Path destination = hub::outgoing_packet(hub_.config, link);
        if (core::path_exists(destination)) return nullptr;
        return open_packet(hub_, link, shipment, std::move(destination));
    }
};

}  // namespace
}  // namespace soup_links

std::unique_ptr<Adapter> make_soup_adapter(Hub& hub) {
    return std::make_unique<soup_links::SoupAdapter>(hub);
}

}  // namespace toss
