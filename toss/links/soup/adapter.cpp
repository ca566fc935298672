// Links of type soup-reader and soup-host.
#include "hub/config/links/link_kind.hpp"
#include "toss/links/adapters.hpp"
#include "toss/links/soup/incoming.hpp"
#include "toss/links/soup/link_state.hpp"
#include "toss/links/soup/outgoing.hpp"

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

    // Netmail that a reader has had stays in its queue, as a request, until it says `deletemail y`.
    [[nodiscard]] std::string_view refusal(const hub::Link& link, const hub::StoredMessage& mail,
                                           bool is_request) const override {
        if (mail.area == hub::AreaKey::netmail && is_request && LinkState(hub_, link).preferences().deletes_mail)
            return "this reader has had it, and has asked for it to be deleted";
        return Adapter::refusal(link, mail, is_request);
    }

    void read(const Arrival& arrival, const core::Contents& contents, Intake& intake) override {
        (arrival.inbound.link->is_reader() ? read_reply_packet : read_message_packet)(hub_, arrival, contents, intake);
    }

    std::unique_ptr<Outbox> open(const hub::Link& link, OutputBatch& batch) override {
        core::Path destination = hub::outgoing_packet(hub_.config, link);
        if (core::path_exists(destination)) return nullptr;
        return open_packet(hub_, link, batch, std::move(destination));
    }
};

}  // namespace
}  // namespace soup_links

std::unique_ptr<Adapter> make_soup_adapter(Hub& hub) {
    return std::make_unique<soup_links::SoupAdapter>(hub);
}

}  // namespace toss
