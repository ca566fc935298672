// Links of type soup-reader and soup-host.
#include "toss/links/adapter.hpp"
#include "toss/links/soup/link_state.hpp"
#include "toss/links/soup/names.hpp"
#include "toss/links/soup/packets.hpp"

namespace toss::soup_links {
namespace {

class SoupAdapter final : public Adapter {
public:
    using Adapter::Adapter;

    [[nodiscard]] std::string_view name() const override { return "soup"; }
    [[nodiscard]] std::vector<Inbound> inbounds() const override { return spools(); }
    [[nodiscard]] bool wants_own(const hub::Link& link) const override { return link.soup().own_posts; }

    // After `deletemail n`, sent netmail stays in the reader's queue, marked as a request, until `deletemail y`.
    [[nodiscard]] std::string_view refusal(const hub::Link& link, const hub::StoredMessage& mail,
                                           bool is_rescan) const override {
        if (mail.area == hub::AreaKey::netmail && is_rescan && LinkState(hub_, link).preferences().deletes_mail)
            return "this reader has had it, and has asked for it to be deleted";
        return Adapter::refusal(link, mail, is_rescan);
    }

    void read(const Arrival& arrival, const core::Contents& contents, Intake& intake) override {
        (arrival.inbound.link->is_reader() ? read_reply_packet : read_message_packet)(hub_, arrival, contents, intake);
    }

    // The commands leave with the next reply packet.
    void request_areas(const hub::Link& link, const std::vector<std::string>& add,
                       const std::vector<std::string>& drop) override {
        if (!link.is_uplink()) return Adapter::request_areas(link, add, drop);
        soup::Commands commands;
        for (const std::string& name : add) commands.subscriptions.push_back({name, true});
        for (const std::string& name : drop) commands.subscriptions.push_back({name, false});
        commands.list = soup::ListWish::once;  // shows the sysop what came of it
        LinkState(hub_, link).add_commands(commands);
    }

    [[nodiscard]] const hub::Area* area_named(const hub::Link& link, const std::string& name) const override {
        return Newsgroups(hub_.roster, link).area(name);
    }

    std::unique_ptr<Outbox> open(const hub::Link& link, OutputBatch& batch) override {
        if (core::path_exists(hub_.config.outgoing_packet(link))) return nullptr;
        return open_packet(hub_, link, batch);
    }
};

}  // namespace

std::unique_ptr<Adapter> make_adapter(Hub& hub) {
    return std::make_unique<SoupAdapter>(hub);
}

}  // namespace toss::soup_links
