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
    std::vector<std::string> request_areas(const hub::Link& link, const AreaRequest& request) override {
        if (!link.is_uplink()) return Adapter::request_areas(link, request);
        if (!request.rescan.empty())
            throw core::UsageError(fmt::format("SOUP has no command for a rescan; ask the sysop of {}", link.name));
        LinkState state(hub_, link);
        for (const auto& [command, is_needed] : {std::pair("subscribe", !request.add.empty()),
                                                 {"unsubscribe", !request.drop.empty()},
                                                 {"list", request.list}}) {
            if (is_needed && !state.is_supported(command))
                throw core::UsageError(
                    fmt::format("{} says that it does not support \"{}\"; ask its sysop", link.name, command));
        }
        soup::Commands commands;
        for (const std::string& name : request.add) commands.subscriptions.push_back({state.spell_name(name), true});
        for (const std::string& name : request.drop) commands.subscriptions.push_back({state.spell_name(name), false});
        if (state.is_supported("list")) commands.list = soup::ListWish::once;  // shows the sysop what came of it
        state.add_commands(commands);
        return {};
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
