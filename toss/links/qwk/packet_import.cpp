#include "toss/links/qwk/packet_import.hpp"

#include "core/error.hpp"
#include "core/os/scratch.hpp"
#include "qwk/packet/packet_reader.hpp"
#include "toss/import/inbox.hpp"
#include "toss/import/read_ahead.hpp"
#include "toss/links/qwk/door.hpp"
#include "toss/links/qwk/link_dialect.hpp"
#include "toss/links/qwk/mime_mail.hpp"
#include "toss/links/qwk/reader_mail.hpp"
#include "toss/links/qwk/references.hpp"

namespace toss::qwk_links {
namespace {

class PacketImport {
public:
    PacketImport(Hub& hub, const Arrival& arrival, const core::Contents& contents, Intake& intake)
        : hub_(hub),
          link_(*arrival.inbound.link),
          id_(link_.qwk_id()),
          is_retry_(arrival.is_retry),
          contents_(contents),
          intake_(intake),
          dialect_(dialect_of(link_, hub.config)),
          conferences_(hub, link_),
          reader_(contents, first_read_options(), hub.config.limits, intake.problems) {}

    void run() {
        check_kind_and_id();
        if (reader_.kind() == qwk::PacketKind::qwk) read_net_status();
        Door door(hub_, intake_, link_);
        if (reader_.kind() == qwk::PacketKind::rep) collect_commands(door);
        door.act_before_messages();
        read_ahead([this] { return reader_.next(); },
                   [this](qwk::Entry& entry) {
                       if (!is_command(entry)) admit(entry);
                   });
        door.act_after_messages();
        for (const core::Member* member : reader_.extra_files()) keep_for_sysop(member->name, member->bytes);
    }

private:
    // An uplink's CONTROL.DAT may name its netmail conference, which must be known before any message is read.
    qwk::ReadOptions first_read_options() {
        const core::Member* member = link_.is_uplink() ? contents_.find("CONTROL.DAT") : nullptr;
        if (member == nullptr || link_.qwk().netmail_conference) return read_options();
        const qwk::ControlDat control = qwk::read_control_dat(member->bytes, dialect_.style.charset);
        if (control.id != id_) return read_options();
        const bool is_listed = std::ranges::find(control.conferences, control.netmail, &qwk::ConferenceInfo::number) !=
                               control.conferences.end();
        const core::Conference before = conferences_.netmail();
        if (is_listed || control.netmail == core::Conference{}) conferences_.learn_netmail(control.netmail);
        if (conferences_.netmail() != before)
            hub_.log.write(fmt::format("{}: netmail now goes in conference {}, as its CONTROL.DAT says", link_.name,
                                       core::number(conferences_.netmail())));
        if (const hub::Area* area = conferences_.area(control.netmail);
            area != nullptr && is_listed && control.netmail != core::Conference{})
            intake_.problems.warn(
                fmt::format("CONTROL.DAT says that conference {0} is netmail, but here it is {1}; if it is netmail, "
                            "give the link \"netmail_conference: {0}\"",
                            core::number(control.netmail), area->tag));
        return read_options();
    }

    [[nodiscard]] qwk::ReadOptions read_options() const {
        return {dialect_.style.charset,
                dialect_.style.line_end,
                !link_.is_reader(),
                conferences_.is_netmail(core::Conference{}),
                [this](core::Conference conference) { return conferences_.area(conference) != nullptr; },
                conferences_.netmail()};
    }

    void check_kind_and_id() const {
        const bool is_uplink = link_.is_uplink();
        if (is_uplink != (reader_.kind() == qwk::PacketKind::qwk)) {
            throw core::BadInput(
                fmt::format("it is a {} packet, but {} is a {}, which sends {} packets; check the link's type",
                            is_uplink ? "REP" : "QWK", link_.name, link_.kind->name, is_uplink ? "QWK" : "REP"));
        }
        const std::string said = reader_.hub_id();
        if (is_uplink) {
            if (core::QwkId::parse(said) && said != id_.str())
                throw core::BadInput(fmt::format(
                    "CONTROL.DAT says that it comes from {}, not {}; move it to that link's spool", said, id_));
            return;
        }
        std::string_view rest = said;
        if (reader_.size() < qwk::record_size || core::take_word(rest) == hub_.config.identity.id.str()) return;
        throw core::BadInput(fmt::format(
            "its first record says that it was made for \"{}\", but this hub is {}; the sender must correct the hub ID",
            core::printable(said), hub_.config.identity.id));
    }

    void read_net_status() {
        if (link_.qwk().net_status == hub::QwkNetStatus::ignore) return;
        qwk::NetStatus status = reader_.read_net_status();
        if (status.is_given() || dialect_.net_status != qwk::NetStatusForm::none) net_status_ = std::move(status);
    }

    [[nodiscard]] bool is_command(const qwk::Entry& entry) const {
        const core::Message& message = entry.message;
        if (!has_commands_ || !qwk::is_control_name(message.to.name)) return false;
        const auto* route = std::get_if<core::QwkRoute>(&message.to.address);
        if (route != nullptr ? route->hops.back() != hub_.config.identity.id
                             : !std::holds_alternative<std::monostate>(message.to.address))
            return false;
        if (message.is_private) return true;
        // QSO and SBBS can be real addressees too. A mistyped command counts only if the message was not relayed.
        const qwk::CommandLook look = qwk::look_of(message, hub_.config.limits);
        return look == qwk::CommandLook::command || (look == qwk::CommandLook::mistyped && !was_relayed(message));
    }

    [[nodiscard]] bool was_relayed(core::Message message) const {
        set_origin(message);
        return is_relayed(message);
    }

    void collect_commands(Door& door) {
        const core::Limits& limits = hub_.config.limits;
        if (const core::Member* member = contents_.find("TODOOR.EXT")) {
            core::Message request{.from = {"SYSOP"}, .body = member->bytes.read(0, limits.message_bytes)};
            set_origin(request);
            // TODOOR.EXT has no date, so the same commands may be a new request. They are skipped only in a retry.
            if (intake_.is_new_request(&link_, request, std::to_string(reader_.size())) || !is_retry_)
                door.take(request, qwk::read_todoor_ext(member->bytes, limits));
        }
        has_commands_ = reader_.may_hold_commands();
        if (!has_commands_) return;
        core::Problems reported_later;
        qwk::PacketReader ahead(contents_, read_options(), limits, reported_later);
        while (auto entry = ahead.next()) {
            if (!is_command(*entry)) continue;
            core::Message& request = entry->message;
            set_origin(request);
            if (intake_.is_new_request(&link_, request, std::to_string(core::number(entry->conference))))
                door.take(request, qwk::read_door_commands(request, entry->conference, limits));
        }
    }

    void set_origin(core::Message& message) const {
        if (link_.is_reader()) return force_author(message, link_);
        std::vector<core::QwkId>& hops = message.route.hops;
        if (hops.empty() || hops.front() != id_) hops.insert(hops.begin(), id_);
        if (std::holds_alternative<std::monostate>(message.from.address)) message.from.address = message.route;
    }

    void admit(qwk::Entry& entry) {
        core::Message& message = entry.message;
        if (entry.is_for_sysop && link_.is_reader()) {
            entry.is_netmail = true;
            entry.reference = 0;
            message.to = {message.encode(hub_.config.identity.sysop), {}};
        }
        const hub::Area* area = entry.is_netmail ? nullptr : conferences_.area(entry.conference);
        set_origin(message);
        decode_mime_body(message, intake_.problems);
        if (auto reason = reason_to_hold(entry, area)) {
            const std::string label =
                area != nullptr ? area->tag.str() : std::to_string(core::number(entry.conference));
            intake_.hold(entry.is_netmail ? "" : label, message, std::move(*reason));
            return;
        }
        if (link_.is_reader()) return admit_from_reader(hub_, intake_, link_, contents_, area, entry);

        for (const qwk::Enclosure& enclosure : entry.enclosures) {
            if (const core::Member* member = contents_.find(enclosure.member))
                keep_for_sysop(enclosure.name, member->bytes);
            else
                intake_.problems.warn(
                    fmt::format("the enclosed file {} is not in the packet", core::safe_file_name(enclosure.name)));
        }
        if (area != nullptr)
            post_threaded(hub_.store, intake_, link_, *area, entry);
        else
            intake_.netmail(&link_, std::move(message));
    }

    [[nodiscard]] std::optional<std::string> reason_to_hold(const qwk::Entry& entry, const hub::Area* area) const {
        const std::uint16_t conference = core::number(entry.conference);
        if (net_status_ && !net_status_->covers(entry.conference)) {
            return fmt::format(
                "the packet gives no net status for conference {}; ask {} for it, or set \"net_status: ignore\" on the "
                "link",
                conference, link_.name);
        }
        // A post to All speaks against what CONTROL.DAT says of its conference.
        const bool is_doubtful_netmail =
            conference != 0 && !link_.qwk().netmail_conference && core::iequals(entry.message.to.name, "All");
        if (area == nullptr && (!entry.is_netmail || is_doubtful_netmail)) {
            return fmt::format(
                "conference {} of {} is an unknown area; give an area that number, or list it in the link's "
                "conferences",
                conference, link_.name);
        }
        if (entry.message.kind != core::Kind::message && entry.message.from.name.empty())
            return fmt::format("the {} at offset {} has no sender", core::to_string(entry.message.kind), entry.offset);
        return std::nullopt;
    }

    void keep_for_sysop(const std::string& name, const core::Bytes& bytes) {
        put_in_inbox(hub_.config, link_.name.str(), name, bytes, intake_.problems);
    }

    Hub& hub_;
    const hub::Link& link_;
    core::QwkId id_;
    bool is_retry_;
    bool has_commands_ = false;
    const core::Contents& contents_;
    Intake& intake_;
    qwk::Dialect dialect_;
    Conferences conferences_;
    qwk::PacketReader reader_;
    std::optional<qwk::NetStatus> net_status_;  // none: not checked; all conferences are accepted
};

}  // namespace

void import_packet(Hub& hub, const Arrival& arrival, const core::Contents& contents, Intake& intake) {
    PacketImport(hub, arrival, contents, intake).run();
}

}  // namespace toss::qwk_links
