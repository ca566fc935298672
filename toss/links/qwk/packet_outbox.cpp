#include "toss/links/qwk/packet_outbox.hpp"

#include <map>

#include "hub/config/readers.hpp"
#include "qwk/message/kludges.hpp"
#include "qwk/packet/packet_writer.hpp"
#include "toss/links/qwk/conferences.hpp"
#include "toss/links/qwk/extras.hpp"
#include "toss/links/qwk/link_dialect.hpp"
#include "toss/links/qwk/mime_mail.hpp"
#include "toss/links/qwk/preferences.hpp"
#include "toss/links/qwk/receipts.hpp"
#include "toss/links/qwk/references.hpp"
#include "toss/links/qwk/requests.hpp"
#include "toss/rules/correspondents.hpp"
#include "toss/rules/subscriptions.hpp"

namespace toss::qwk_links {
namespace {

// Well within what another hub unpacks by default, HEADERS.DAT included.
constexpr std::uint64_t max_packet_bytes = std::uint64_t{512} << 20U;
constexpr std::uint64_t max_packet_attachments = 900;
// Synchronet's web server takes an upload of 4 MiB. This leaves room for HEADERS.DAT beside text that does not shrink.
constexpr std::uint64_t usual_http_upload_bytes = std::uint64_t{3} << 20U;

std::uint64_t byte_cap_of(const hub::Link& link) {
    const bool is_http_uplink =
        link.is_uplink() && !link.transport.url.empty() && !hub::is_ftp(link.transport.protocol);
    return link.max_bytes == 0 && is_http_uplink ? usual_http_upload_bytes : link.max_bytes;
}

class PacketOutbox final : public Outbox {
public:
    PacketOutbox(Hub& hub, const hub::Link& link, OutputBatch& batch)
        : hub_(hub),
          link_(link),
          batch_(batch),
          kind_(link.is_uplink() ? qwk::PacketKind::rep : qwk::PacketKind::qwk),
          dialect_(dialect_of(link, hub.config)),
          cache_key_(cache_key_of(dialect_.style)),
          conferences_(hub, link),
          netmail_(conferences_.netmail()),
          extras_(hub, link, dialect_.style.charset) {
        const Preferences asked(hub.store, link);
        dialect_.indexes = asked.is_on(qwk::Verb::indexes).value_or(dialect_.indexes);
        max_bytes_ = lowest_cap({byte_cap_of(link), asked.amount(qwk::Verb::max_bytes).value_or(0), max_packet_bytes});
        max_messages_ = lowest_cap({link.max_messages, asked.amount(qwk::Verb::max_messages).value_or(0)});
        max_in_conference_ = asked.amount(qwk::Verb::max_per_conference).value_or(0);
        fill_control_dat();
    }

    [[nodiscard]] Order order() const override {
        const bool has_cap = max_bytes_ < max_packet_bytes || max_messages_ != UINT64_MAX || max_in_conference_ != 0;
        return has_cap || link_.is_reader() ? Order::oldest_first : Order::by_area;
    }

    void mark_seam() override {
        if (archive_ && !dialect_.counts_messages) archive_->mark_seam();
    }

    bool add(Delivery& delivery) override {
        if (delivery.area == nullptr) return add_netmail(delivery);
        const core::Message& message = delivery.message();
        const core::Conference conference = conferences_.number(*delivery.area).value();
        // Past the per-conference limit: this post waits for the next packet, but other conferences continue.
        if (max_in_conference_ != 0 && counts_[conference]++ >= max_in_conference_) return true;
        if (looks_like_command(message, conference))
            return put(delivery, prepare_post(with_quoted_addressee(message), *delivery.area), conference);
        return put(
            delivery,
            delivery.shared<qwk::PreparedMessage>(cache_key_, [&] { return prepare_post(message, *delivery.area); }),
            conference);
    }

    void finish() override {
        // An uplink's packet is due without mail only for QwkAdapter::before_call.
        const auto is_first_call = [&] {
            return link_.is_uplink() && std::ranges::count(hub_.store.requests.with_packet_due(), link_.key) > 0;
        };
        if (!writer_ && !extras_.has_requests() && !is_first_call()) return;
        writer().finish();
        if (kind_ == qwk::PacketKind::qwk) extras_.add_to(*archive_);
        archive_->finish();
        writer_.reset();
        archive_.reset();
    }

    void commit() override {
        extras_.commit();
        correspondents_.commit();
        for (const hub::MessageKey message : receipts_) hub_.store.requests.add_due_receipt(message);
    }

private:
    void fill_control_dat() {
        const hub::Identity& identity = hub_.config.identity;
        control_ = {.system = identity.name,
                    .place = identity.location,
                    .phone = hub_.config.qwk.phone,
                    .sysop = identity.sysop,
                    .id = kind_ == qwk::PacketKind::rep ? link_.qwk_id() : identity.id,
                    .created = core::LocalTime::at(core::now()).clock,
                    .user = link_.is_reader() ? link_.user : link_.qwk_id().str()};
        if (kind_ == qwk::PacketKind::rep) return;
        control_.netmail = netmail_;
        if (conferences_.is_netmail(netmail_))
            control_.conferences.push_back({.number = netmail_, .name = "Netmail", .is_netmail = true});
        for (const hub::Area* area : Subscriptions(hub_, link_).available()) {
            const auto number = conferences_.number(*area);
            if (!number) continue;
            const core::Selection selection =
                link_.is_reader() ? hub_.store.requests.selection(link_.key, area->key) : core::Selection::all;
            control_.conferences.push_back({*number, area->title,
                                            hub_.roster.is_subscribed(link_, *area) ? selection : core::Selection::none,
                                            false, hub_.roster.is_read_only(link_, *area)});
        }
    }

    [[nodiscard]] bool reads_headers() const { return dialect_.style.headers && dialect_.style.is_network; }

    // Whether we send the area's posts into FidoNet.
    bool is_gated(const hub::Area& area) {
        const auto [known, is_new] = gated_.try_emplace(area.key, area.groupmail.has_value());
        if (is_new && !known->second)
            known->second = std::ranges::any_of(hub_.roster.active_subscribers(area), &hub::Link::has_fido_address);
        return known->second;
    }

    qwk::PreparedMessage prepare_post(const core::Message& post, const hub::Area& area) {
        std::optional<core::Message> changed = reads_headers() ? with_mime_body(post) : std::nullopt;
        // A system that gates the area too then gives the post the same MSGID as we do, and Fido drops the second copy.
        if (dialect_.style.headers && post.kind == core::Kind::message && post.id.fido.empty() && is_gated(area)) {
            if (!changed) changed = post;
            changed->id.fido = post.id.as_fido();
            changed->parent.fido = post.parent.as_fido();
        }
        return qwk::prepare(changed ? *changed : post, dialect_.style);
    }

    // Whether the receiver would take this To name as a command, letting any author act in our name. It is then quoted.
    [[nodiscard]] bool looks_like_command(const core::Message& message, core::Conference conference) const {
        if (kind_ != qwk::PacketKind::rep && conference != netmail_) return false;
        // The To name as it will appear in the fixed-width header field.
        const std::string name = core::convert(core::trim(message.to.name), message.charset, dialect_.style.charset);
        const std::string field = core::one_line(core::trim(name).substr(0, qwk::field_size));
        const std::string_view to = core::trim(field);
        if (conference == netmail_ && core::iequals(to, qwk::routed_netmail_name)) return true;
        return kind_ == qwk::PacketKind::rep &&
               (qwk::is_control_name(to) || (link_.qwk().control_name && core::iequals(to, *link_.qwk().control_name)));
    }

    static core::Message with_quoted_addressee(core::Message message) {
        message.to.name = '"' + message.to.name + '"';
        return message;
    }

    bool add_netmail(Delivery& delivery) {
        core::Message message = delivery.message();
        if (const auto conference = requested_conference(message)) {
            qwk::Style plain = dialect_.style;
            plain.tag_line.clear();
            message.is_private = true;
            return put(delivery, qwk::prepare(message, plain), *conference);
        }
        // Strip the link's own hop, unless it is the only one and conference 0 is an area: it would then be a post.
        auto* route = std::get_if<core::QwkRoute>(&message.to.address);
        if (route != nullptr && (route->hops.size() > 1 || conferences_.is_netmail(netmail_))) {
            if (!route->hops.empty() && route->hops.front() == link_.qwk_id()) route->hops.erase(route->hops.begin());
            if (route->hops.empty()) message.to.address = {};
        }
        // Synchronet drops HEADERS.DAT from mail that it forwards.
        if (reads_headers() && std::holds_alternative<std::monostate>(message.to.address))
            message = with_mime_body(message).value_or(message);
        if (looks_like_command(message, netmail_)) message = with_quoted_addressee(std::move(message));
        if (!put(delivery,
                 qwk::prepare_netmail(message, dialect_.style, link_.is_reader() ? core::QwkId() : link_.qwk_id()),
                 netmail_))
            return false;
        // Without HEADERS.DAT, the sender's name holds the address.
        if (reads_headers()) correspondents_.note(link_, delivery.stored);
        return true;
    }

    bool put(Delivery& delivery, const qwk::PreparedMessage& prepared, core::Conference conference) {
        const core::Message& message = delivery.message();
        if (!has_room(message, prepared)) return false;
        qwk::Placement placement{conference, static_cast<std::uint32_t>(delivery.stored.number)};
        // A system that reads HEADERS.DAT threads by ID, and ignores the number.
        if (!message.parent.empty() && !reads_headers()) placement.reference = parent_number(delivery);
        placement.is_personal = link_.is_reader() && hub::is_addressed_to(hub_.config, message, link_);
        writer().add(prepared, placement);
        output_->record(delivery);
        if (!link_.is_reader()) return true;
        for (const core::Attachment& attachment : message.attachments) writer().attach(placement, attachment);
        attachments_ += message.attachments.size();
        if (placement.is_personal && !delivery.is_rescan && wants_receipt(message))
            receipts_.push_back(delivery.stored.key);
        return true;
    }

    bool has_room(const core::Message& message, const qwk::PreparedMessage& prepared) {
        if (!writer_) return true;
        std::uint64_t size = writer_->size() + prepared.size();
        for (const core::Attachment& attachment : message.attachments)
            size += link_.is_reader() ? attachment.content.size() : 0;
        return size <= max_bytes_ && writer_->count() < max_messages_ && attachments_ < max_packet_attachments;
    }

    std::uint32_t parent_number(Delivery& delivery) const {
        if (kind_ == qwk::PacketKind::rep)
            return number_at_uplink(hub_.store, link_, delivery.stored.area, delivery.message().parent);
        return static_cast<std::uint32_t>(delivery.shared<hub::MessageNumber>("parent", [&] {
            return hub_.store.messages.number_of(delivery.stored.area, delivery.message().parent)
                .value_or(hub::MessageNumber{});
        }));
    }

    qwk::PacketWriter& writer() {
        if (!writer_) {
            const hub::Config& config = hub_.config;
            output_ = &batch_.start(config.outgoing_packet(link_));
            archive_ = core::open_archive(link_.archiver, output_->file(), config.limits, config.paths.scratch);
            writer_ = std::make_unique<qwk::PacketWriter>(*archive_, kind_, dialect_, std::move(control_),
                                                          config.paths.scratch);
        }
        return *writer_;
    }

    Hub& hub_;
    const hub::Link& link_;
    OutputBatch& batch_;
    qwk::PacketKind kind_;
    qwk::Dialect dialect_;
    std::string cache_key_;
    Conferences conferences_;
    core::Conference netmail_;
    std::map<hub::AreaKey, bool> gated_;
    Correspondents correspondents_{hub_};
    Extras extras_;
    qwk::ControlDat control_;

    std::uint64_t max_bytes_ = 0, max_messages_ = 0, max_in_conference_ = 0;
    std::map<core::Conference, std::uint64_t> counts_;
    std::uint64_t attachments_ = 0;
    std::vector<hub::MessageKey> receipts_;

    OutputFile* output_ = nullptr;
    std::unique_ptr<core::ArchiveWriter> archive_;
    std::unique_ptr<qwk::PacketWriter> writer_;
};

}  // namespace

std::unique_ptr<Outbox> open_outbox(Hub& hub, const hub::Link& link, OutputBatch& batch) {
    if (core::path_exists(hub.config.outgoing_packet(link))) return nullptr;
    return std::make_unique<PacketOutbox>(hub, link, batch);
}

}  // namespace toss::qwk_links
