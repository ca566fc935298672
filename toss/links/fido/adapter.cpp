// The adapter of Fido links: two inbounds that all share, and the Binkley outbound.
#include <algorithm>

#include "toss/links/adapters.hpp"
#include "toss/links/fido/link_outbox.hpp"
#include "toss/links/fido/link_setup.hpp"
#include "toss/links/fido/packet_import.hpp"

namespace toss::fido_links {
namespace {

constexpr std::string_view protected_role = "fido";
constexpr std::string_view insecure_role = "insecure";

class FidoAdapter final : public Adapter {
public:
    using Adapter::Adapter;

    [[nodiscard]] bool serves(hub::LinkType type) const override { return type == hub::LinkType::fido; }

    // A flag that a dead run left would keep the mailer from its node, whether or not there is new mail for it.
    void before_import(Report& report) override {
        for (const hub::Link& link : hub_.roster.links()) {
            if (!serves(link.type)) continue;
            continue_on_error(hub_, report, &link,
                            [&] { fido::BusyNode::clear_abandoned(outbound_stem(hub_.config, link)); });
        }
    }

    [[nodiscard]] std::vector<Inbound> inbounds() const override {
        if (hub_.config.identity.addresses.empty()) return {};
        return {{hub_.config.paths.fido_inbound, std::string(protected_role)},
                {hub_.config.paths.fido_insecure, std::string(insecure_role)}};
    }

    [[nodiscard]] bool wants(const Inbound& /*inbound*/, const core::FileInfo& file) const override {
        return is_fido_mail(hub_, file);
    }

    void read(const Arrival& arrival, const core::Contents& contents, Intake& intake) override {
        import_packets(hub_, intake, contents, arrival.inbound.role == protected_role);
    }

    std::unique_ptr<Outbox> open(const hub::Link& link, OutputBatch& batch) override {
        return open_link_outbox(hub_, link, batch, serials_);
    }

    bool publish(const hub::Link& link, hub::Staged& staged) override {
        return publish_for_link(hub_.config, link, staged);
    }

    // *.MSG files of all links take their numbers from one folder.
    [[nodiscard]] bool publishes_side_by_side() const override { return hub_.config.fido.mailer != hub::Mailer::msg; }

private:
    Serials serials_;
};

}  // namespace
}  // namespace toss::fido_links

namespace toss {

std::unique_ptr<Adapter> make_fido_adapter(Hub& hub) {
    return std::make_unique<fido_links::FidoAdapter>(hub);
}

}  // namespace toss
