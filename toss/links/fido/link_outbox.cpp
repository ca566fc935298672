#include "toss/links/fido/link_outbox.hpp"

#include <algorithm>
#include <unordered_map>

#include "core/os/folder.hpp"
#include "fido/layout.hpp"
#include "toss/links/fido/direct_netmail.hpp"
#include "toss/links/fido/link_setup.hpp"
#include "toss/links/fido/netmail_export.hpp"
#include "toss/links/fido/netmail_filer.hpp"
#include "toss/links/fido/passwords.hpp"
#include "toss/rules/envelopes.hpp"

namespace toss::fido_links {
namespace {

// Staged::note for a netmail packet. A flavour other than the link's stands before it. A bundle's note is empty.
constexpr std::string_view netmail_note = "netmail";

class LinkOutbox final : public Outbox {
public:
    LinkOutbox(Hub& hub, const hub::Link& link, OutputBatch& batch, Serials& serials)
        : config_(hub.config),
          roster_(hub.roster),
          link_(link),
          style_(style_for(config_, link)),
          password_(Passwords(hub, link).current(PasswordKind::packet)),
          bundles_(config_, link, plan(archiver_for(hub, link), {}), batch, serials),
          batch_(batch),
          serials_(serials),
          msg_writer_(config_, batch),
          gate_(hub) {}

    [[nodiscard]] Order order() const override { return Order::by_area; }

    bool add(Delivery& delivery) override {
        const hub::Area* area = delivery.area;
        const auto via = uses_msg_mailer() ? std::nullopt : std::optional(now_);
        if (area == nullptr)
            add_netmail(delivery, gate_.encode(delivery.stored, style_, via));
        else if (is_group_uplink(link_, *area) && !delivery.is_rescan)
            add_netmail(delivery, as_group_netmail(delivery.message(), *area, link_, style_, via));
        else
            add_echomail(delivery, *area);
        return true;
    }

    void finish() override {
        for (auto& entry : netmail_) entry.second.finish();
        bundles_.finish();
    }

    void commit() override { gate_.commit(); }

private:
    // Who is added to an area's SEEN-BY on the way to this link.
    struct SeenBy {
        std::vector<core::NetNode> nodes;  // ascending
        std::string cache_key;             // equal for links that get the same bytes
    };

    static bool is_group_uplink(const hub::Link& link, const hub::Area& area) {
        return area.groupmail && area.groupmail->uplink == link.name;
    }

    [[nodiscard]] bool uses_msg_mailer() const { return config_.fido.mailer == hub::Mailer::msg; }

    // SEEN-BY and PATH carry no zone numbers, so they are valid only within one zone, unless zone_blind is set.
    [[nodiscard]] bool is_same_zone(const core::FidoAddress& address) const {
        return config_.fido.zone_blind || address.zone == link_.fido_address().zone;
    }

    [[nodiscard]] BundlePlan plan(core::Archiver archiver, std::string_view note) const {
        return {outbound_stem(config_, link_).parent_path(),
                {fido::parse_packet_type(link_.fido().packet_type).value(), style_.own, link_.fido_address(), password_,
                 core::LocalTime::at(now_).clock},
                archiver,
                std::string(note)};
    }

    void add_netmail(Delivery& delivery, const OutgoingNetmail& netmail) {
        if (uses_msg_mailer()) return msg_writer_.file(delivery, netmail);
        // The Crash flag makes the mailer call at once, so it is honoured only on netmail written at this hub.
        const bool is_urgent = (netmail.encoded.attributes & fido::attribute::crash) != 0 &&
                               delivery.stored.source == roster_.built_in(core::Format::local).key &&
                               config_.identity.owns(netmail.ends.from);
        const auto flavour = is_urgent && !flavour_asked_for(delivery.message())
                                 ? fido::Flavour::crash
                                 : flavour_asked_for(delivery.message());
        const std::string note =
            flavour ? fmt::format("{} {}", fido::to_string(*flavour), netmail_note) : std::string(netmail_note);
        netmail_.try_emplace(note, config_, link_, plan(core::Archiver::none, note), batch_, serials_)
            .first->second.packet_for(delivery, netmail.encoded)
            .add(netmail.encoded, netmail.ends.from.net_node(), netmail.ends.to.net_node());
    }

    void add_echomail(Delivery& delivery, const hub::Area& area) {
        const SeenBy& added = seen_by_for(area);
        const auto encode = [&] {
            const core::Message& message = delivery.message();
            const std::uint16_t zone = source_zone(roster_, delivery.stored);
            const bool keeps_trail = message.format == core::Format::fido && (zone == 0 || is_same_zone({zone}));
            const fido::Trail trail = keeps_trail
                                          ? fido::extend_trail(message.seen_by, message.path, style_.own, added.nodes)
                                          : fido::extend_trail({}, {}, style_.own, added.nodes);
            fido::Encoded encoded;
            encoded.strings.reserve(message.body.size() + 6 * trail.seen_by.size() + 512);
            fido::encode_echomail(message, area.tag, trail, delivery.is_rescan, style_, encoded);
            return encoded;
        };
        const auto write = [&](const fido::Encoded& encoded) { bundles_.packet_for(delivery, encoded).add(encoded); };
        if (delivery.is_rescan)
            write(encode());
        else
            write(delivery.shared<fido::Encoded>(added.cache_key, encode));
    }

    const SeenBy& seen_by_for(const hub::Area& area) {
        const auto [found, is_new] = seen_bys_.try_emplace(area.key);
        SeenBy& added = found->second;
        if (!is_new) return added;
        const auto add = [&](const core::FidoAddress& address) {
            if (address.point == 0 && is_same_zone(address)) added.nodes.push_back(address.net_node());
        };
        const std::vector<const hub::Link*>& receivers = roster_.active_subscribers(area);
        for (const hub::Link* link : receivers)
            if (link->has_fido_address() && !is_group_uplink(*link, area)) add(link->fido_address());
        for (const core::FidoAddress& ours : config_.identity.addresses) add(ours);
        add(link_.fido_address());
        std::ranges::sort(added.nodes);
        const bool is_receiver = std::ranges::find(receivers, &link_) != receivers.end();
        added.cache_key =
            fmt::format("{} {} {} {}", style_.own.str(), link_.fido_address().zone,
                        style_.charset ? core::charset_name(*style_.charset) : "", is_receiver ? "" : link_.name.str());
        return added;
    }

    const hub::Config& config_;
    const hub::Roster& roster_;
    const hub::Link& link_;
    fido::Style style_;
    std::string password_;
    core::Instant now_ = core::now();
    Bundler bundles_;
    std::map<std::string, Bundler> netmail_;  // by note
    OutputBatch& batch_;
    Serials& serials_;
    MsgFileWriter msg_writer_;
    NetmailGate gate_;
    std::unordered_map<hub::AreaKey, SeenBy> seen_bys_;
};

bool publish_with_bsy(const hub::Config& config, const core::Path& stem, fido::Flavour flavour, hub::Staged& staged) {
    const auto node = fido::BusyNode::lock(stem, config.fido.stale_busy);
    if (!node) return false;
    if (core::path_exists(staged.temporary)) {
        // An existing netmail packet (.?ut) is never rewritten: further netmail goes in the flow file, like a bundle.
        const core::Path bare = fido::netmail_packet_path(stem, flavour);
        if (!staged.note.empty() && core::rename_if_free(staged.temporary, bare)) {
            core::sync_folder(bare.parent_path());
            staged.destination = bare;
            return true;
        }
        if (!core::rename_if_free(staged.temporary, staged.destination)) return false;
    }
    node->list(staged.destination, flavour);
    return true;
}

}  // namespace

std::unique_ptr<Outbox> open_link_outbox(Hub& hub, const hub::Link& link, OutputBatch& batch, Serials& serials) {
    const core::Path stem = outbound_stem(hub.config, link);
    if (fido::BusyNode::is_busy(stem, hub.config.fido.stale_busy)) return nullptr;
    const std::uint32_t most = link.fido().max_waiting;
    if (most != 0 && fido::listed_files(fido::list_path(stem, flavour_of(link))).size() >= most) return nullptr;
    return std::make_unique<LinkOutbox>(hub, link, batch, serials);
}

bool publish_for_link(const hub::Config& config, const hub::Link& link, hub::Staged& staged) {
    if (MsgFileWriter::is_msg_file(staged)) {
        MsgFileWriter::publish(staged);
        return true;
    }
    const auto flavour = fido::parse_flavour(staged.note.substr(0, staged.note.find(' ')));
    return publish_in_outbound(config, outbound_stem(config, link), flavour.value_or(flavour_of(link)), staged);
}

bool publish_in_outbound(const hub::Config& config, const core::Path& stem, fido::Flavour flavour,
                         hub::Staged& staged) {
    const bool is_done = publish_with_bsy(config, stem, flavour, staged);
    // BusyNode's destructor cannot report a failure to remove the .bsy flag, which would block the mailer. This can.
    fido::BusyNode::clear_abandoned(stem);
    return is_done;
}

}  // namespace toss::fido_links
