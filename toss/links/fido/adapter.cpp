// The adapter for Fido links. They all share two inbounds (protected and insecure) and the Binkley outbound.
#include <algorithm>

#include "fido/packet_reader.hpp"
#include "toss/links/adapter.hpp"
#include "toss/links/fido/inbound_files.hpp"
#include "toss/links/fido/link_outbox.hpp"
#include "toss/links/fido/link_setup.hpp"
#include "toss/links/fido/packet_import.hpp"
#include "toss/links/fido/passwords.hpp"
#include "toss/links/fido/strays.hpp"

namespace toss::fido_links {
namespace {

constexpr std::string_view protected_role = "fido";
constexpr std::string_view insecure_role = "insecure";

class FidoAdapter final : public Adapter {
public:
    using Adapter::Adapter;

    [[nodiscard]] std::string_view name() const override { return "fido"; }

    // Clears .bsy flags left by a crashed run, which would block the mailer even for links that get no new mail.
    void before_import(Report& report) override {
        ticked_.clear();
        for (const Inbound& inbound : inbounds()) ticked_.merge(files_named_by_tics(inbound.folder));
        for (const hub::Link& link : hub_.roster.links()) {
            if (!serves(link)) continue;
            Passwords(hub_, link).forget_overridden();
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
        return !ticked_.contains(file.path.parent_path() / core::lower(file.name())) && is_fido_mail(hub_, file);
    }

    [[nodiscard]] bool has_end_mark(const core::Bytes& file) const override { return fido::is_closed_packet(file); }

    void read(const Arrival& arrival, const core::Contents& contents, Intake& intake) override {
        import_packets(hub_, intake, contents, arrival.inbound.role == protected_role);
    }

    std::unique_ptr<Outbox> open(const hub::Link& link, OutputBatch& batch) override {
        return open_link_outbox(hub_, link, batch, serials_);
    }

    bool publish(const hub::Link& link, hub::Staged& staged) override {
        return publish_for_link(hub_.config, link, staged);
    }

    // Links with one address share a .bsy flag. And *.MSG files of all links take their numbers from one folder.
    [[nodiscard]] std::optional<core::Path> publishing_group(const hub::Link& link) const override {
        if (hub_.config.fido.mailer == hub::Mailer::msg) return std::nullopt;
        return outbound_stem(hub_.config, link);
    }

    // One netmail to the link's AreaFix. It is from the sysop, who gets the answer.
    std::vector<std::string> request_areas(const hub::Link& link, const AreaRequest& asked) override {
        if (link.fido().areafix_password.empty()) {
            throw core::UsageError(fmt::format("{}: {} has no areafix_password; add the one that its sysop gave you",
                                               link.location.str(), link.name));
        }
        std::string text;
        for (const std::string& tag : asked.add) text += '+' + core::one_line(tag) + '\n';
        for (const std::string& tag : asked.drop) text += '-' + core::one_line(tag) + '\n';
        for (const std::string& tag : asked.rescan)
            text += fmt::format("%RESCAN {} R={}\n", core::one_line(tag), asked.last);
        if (asked.list) text += "%LIST\n";
        core::Message request =
            compose(hub_.config.identity, hub_.config.identity.sysop, link.fido().areafix_password, text + "---\n");
        request.to = {link.fido().areafix_name, link.fido_address()};
        Report report;
        Intake(hub_, report).request(link, std::move(request));
        return {};
    }

    void reset_password(const hub::Link& link, std::string_view key) override {
        Passwords(hub_, link).forget(key == "packet_password" ? PasswordKind::packet : PasswordKind::areafix);
    }

    [[nodiscard]] SetupNotes setup_notes(const hub::Link& link) const override {
        return {fmt::format("The sysop of {} must enter:", link.fido_address().str()),
                {{"Our address", style_for(hub_.config, link).own.str_with_domain()}, {"Robot", "AreaFix"}}};
    }

    [[nodiscard]] std::vector<std::string> stray_files() const override { return stray_outbound_files(hub_); }

private:
    Serials serials_;
    std::set<core::Path> ticked_;  // the inbound files that belong to a file echo
};

}  // namespace

std::unique_ptr<Adapter> make_adapter(Hub& hub) {
    return std::make_unique<FidoAdapter>(hub);
}

}  // namespace toss::fido_links
