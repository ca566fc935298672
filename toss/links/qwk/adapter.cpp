// The adapter for qwk-node, qwk-hub and qwk-reader links.
#include <algorithm>
#include <map>

#include "core/archive/archive_kind.hpp"
#include "hub/config/readers.hpp"
#include "qwk/packet/message_file.hpp"
#include "toss/links/adapter.hpp"
#include "toss/links/qwk/conferences.hpp"
#include "toss/links/qwk/link_dialect.hpp"
#include "toss/links/qwk/packet_import.hpp"
#include "toss/links/qwk/packet_outbox.hpp"
#include "toss/links/qwk/preferences.hpp"
#include "toss/links/qwk/receipts.hpp"
#include "toss/links/qwk/requests.hpp"
#include "toss/rules/subscriptions.hpp"

namespace toss::qwk_links {
namespace {

class QwkAdapter final : public Adapter {
public:
    using Adapter::Adapter;

    [[nodiscard]] std::string_view name() const override { return "qwk"; }

    void before_import(Report& report) override { send_due_receipts(hub_, report); }

    [[nodiscard]] std::vector<Inbound> inbounds() const override { return spools(); }

    void read(const Arrival& arrival, const core::Contents& contents, Intake& intake) override {
        import_packet(hub_, arrival, contents, intake);
    }

    [[nodiscard]] bool is_damaged(const hub::Link& link, const core::Bytes& file) const override {
        if (core::archive_kind(file) != core::ArchiveKind::none) return false;
        core::Problems problems;
        qwk::MessageFile messages({"the packet", file}, !link.is_uplink(), hub_.config.limits, problems);
        while (messages.next()) continue;
        return problems.is_damaged();
    }

    [[nodiscard]] std::optional<Obstacle> obstacle(const hub::Link& link, const hub::Area& area) const override {
        if (link.qwk().conferences.empty() && !link.qwk().netmail_conference) return std::nullopt;
        const Conferences& numbering = numbering_of(link);
        // An area that has not been created yet has no conference number of ours.
        if (area.conference ? numbering.number(area).has_value() : numbering.may_carry(area.tag)) return std::nullopt;
        return Obstacle{numbering.no_number_error(area), !numbering.may_carry(area.tag)};
    }

    [[nodiscard]] std::string_view refusal(const hub::Link& link, const hub::StoredMessage& mail,
                                           bool /*is_rescan*/) const override {
        if (mail.message.kind != core::Kind::message) {
            const qwk::Dialect dialect = dialect_of(link, hub_.config);
            if (!dialect.voting) return cannot_carry;
            return mail.message.kind == core::Kind::close && !dialect.closures ? "this link takes no closures of polls"
                                                                               : "";
        }
        if (!link.is_reader() || mail.area == hub::AreaKey::netmail) return {};
        const core::Selection selection = hub_.store.requests.selection(link.key, mail.area);
        const bool is_selected = selection == core::Selection::all ||
                                 hub::is_addressed_to(hub_.config, mail.message, link) ||
                                 (selection == core::Selection::personal_and_all && mail.message.is_for("All"));
        return is_selected ? "" : "this reader takes only personal mail in the area";
    }

    [[nodiscard]] bool keeps_ids(const hub::Link& link) const override {
        const qwk::Style style = dialect_of(link, hub_.config).style;
        return style.headers || style.at_lines;
    }

    [[nodiscard]] bool wants_own(const hub::Link& link) const override {
        return Preferences(hub_.store, link).is_on(qwk::Verb::own).value_or(false);
    }

    std::unique_ptr<Outbox> open(const hub::Link& link, OutputBatch& batch) override {
        return open_outbox(hub_, link, batch);
    }

    std::vector<std::string> request_areas(const hub::Link& link, const AreaRequest& request) override {
        if (!link.is_uplink()) return Adapter::request_areas(link, request);
        return send_door_commands(hub_, link, request);
    }

    // A Synchronet hub gives a new account HEADERS.DAT and VOTING.DAT only once it has been sent them.
    void before_call(const hub::Link& link) override {
        if (link.is_uplink() && dialect_of(link, hub_.config).style.headers && !link.transport.drop_box &&
            !hub_.store.links.was_packed(link.key))
            hub_.store.requests.set_packet_due(link.key, true);
    }

    [[nodiscard]] const hub::Area* area_named(const hub::Link& link, const std::string& name) const override {
        const hub::Area* tagged = Adapter::area_named(link, name);
        const auto number = core::parse_number<std::uint16_t>(name);
        return tagged != nullptr || !number ? tagged : numbering_of(link).area(core::Conference{*number});
    }

    // A link that lists no conferences goes by our own numbers.
    [[nodiscard]] std::map<core::Conference, core::AreaTag> conferences(const hub::Link& link) const override {
        std::map<core::Conference, core::AreaTag> numbers = link.qwk().conferences;
        if (!numbers.empty()) return numbers;
        for (const hub::Area* area : Subscriptions(hub_, link).subscribed()) numbers[area->number()] = area->tag;
        return numbers;
    }

    [[nodiscard]] SetupNotes setup_notes(const hub::Link& link) const override {
        if (!link.is_uplink()) return Adapter::setup_notes(link);
        return {fmt::format("Its sysop must enter {} as our QWK ID.", hub_.config.identity.id)};
    }

private:
    const Conferences& numbering_of(const hub::Link& link) const {
        return numberings_.try_emplace(link.key, hub_, link).first->second;
    }

    mutable std::map<hub::LinkKey, Conferences> numberings_;
};

}  // namespace

std::unique_ptr<Adapter> make_adapter(Hub& hub) {
    return std::make_unique<QwkAdapter>(hub);
}

}  // namespace toss::qwk_links
