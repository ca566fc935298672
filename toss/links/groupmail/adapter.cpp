// Group files in and out. Posts go up as netmail, which is the Fido adapter's work.
#include <algorithm>
#include <set>

#include "fido/packet_reader.hpp"
#include "groupmail/date_file.hpp"
#include "groupmail/holding.hpp"
#include "groupmail/parts.hpp"
#include "toss/import/import.hpp"
#include "toss/import/intake.hpp"
#include "toss/links/adapter.hpp"
#include "toss/links/fido/link_setup.hpp"
#include "toss/links/groupmail/file_outbox.hpp"
#include "toss/links/groupmail/relay.hpp"
#include "toss/links/groupmail/requests.hpp"

namespace toss::group_links {
namespace {

class GroupAdapter final : public Adapter {
public:
    using Adapter::Adapter;

    [[nodiscard]] std::string_view name() const override { return "groupmail"; }

    void before_import(Report& report) override {
        unfinished_.clear();
        if (!has_conferences()) return;
        core::make_folders(paths().group_inbound);
        core::make_folders(paths().group_holding);
        for (const groupmail::GroupFile& file : groupmail::list_group_files(paths().fido_inbound)) {
            if (settings_of(file.name) == nullptr) continue;
            bool is_taken = false;
            continue_on_error(hub_, report, nullptr, [&] { is_taken = move_to_inbound(file); });
            if (!is_taken) unfinished_.insert(file.name.id);
        }
        for (const Failure& failure : failures(hub_)) clean_up_failure(failure);
    }

    [[nodiscard]] std::vector<Inbound> inbounds() const override {
        if (!has_conferences() && !core::is_folder(paths().group_inbound)) return {};
        return {{paths().group_inbound, std::string(inbound_role)}};
    }

    // A conference's files go strictly in order, so one that cannot be finished yet makes the later ones wait.
    [[nodiscard]] bool wants(const Inbound& /*inbound*/, const core::FileInfo& file) const override {
        const auto name = groupmail::FileName::parse(file.name());
        return name && !is_non_mail_file(*name) && unfinished_.insert(name->id).second;
    }

    void read(const Arrival& arrival, const core::Contents& contents, Intake& intake) override {
        const auto name = groupmail::FileName::parse(arrival.name);
        const hub::Area* area = name ? conference(hub_.roster, name->id) : nullptr;
        if (name) unfinished_.insert(name->id);
        if (area == nullptr) {
            throw core::BadInput(
                fmt::format("no area has the GroupMail ID {}; add one, with pass_through if it is only for others",
                            arrival.name.substr(0, arrival.name.find('.'))));
        }
        const hub::GroupSettings& group = area->groupmail.value();
        if (group.top_star)
            throw core::BadInput(
                fmt::format("this hub is the top star of {}, so nobody else makes its files", group.id));
        const hub::Link* uplink = hub_.roster.link(group.uplink.value());
        intake.set_sender(uplink);
        if (area->restricted && name->holds_mail()) check_senders(contents, *area, *uplink);
        if (area->pass_through || !name->holds_mail()) return;
        for (const core::Member& member : contents.members) read_packet(member, *area, *uplink, intake);
    }

    void finish(const Arrival& arrival, bool held, Report& report) override {
        const auto name = groupmail::FileName::parse(arrival.name);
        if (!name) return;
        const hub::GroupSettings* group = settings_of(*name);
        if (group != nullptr && !group->top_star) {
            const groupmail::DateFile date(paths().group_inbound, name->id);
            core::Instant stamp = arrival.file.modified;
            // The sysop may have repaired the copy in bad/, which changes its stamp.
            for (const groupmail::GroupFile& marker : date.failures()) {
                if (arrival.is_retry && marker.name == *name) stamp = marker.stamp();
            }
            if (!held)
                mark_processed(*name, arrival.file.path, stamp, report);
            else if (!groupmail::is_far_ahead(stamp, core::now()))
                date.note_failure(*name, stamp);
        }
        unfinished_.erase(name->id);
    }

    [[nodiscard]] std::optional<Obstacle> obstacle(const hub::Link& /*link*/, const hub::Area& area) const override {
        if (area.groupmail && area.groupmail->top_star) return std::nullopt;
        return Obstacle{"this hub is no longer the area's top star; give the area its groupmail key again"};
    }

    std::unique_ptr<Outbox> open(const hub::Link& /*link*/, OutputBatch& batch) override {
        return open_group_files(hub_, batch);
    }

    // Members fetch copies; the file stays in the holding directory.
    [[nodiscard]] bool awaits_collection() const override { return false; }

    // Advance the date file before the rename: once the group files expire, it is the only record of the last stamp.
    bool publish(const hub::Link& /*link*/, hub::Staged& staged) override {
        const groupmail::FileName name = groupmail::FileName::parse(staged.destination.filename().string()).value();
        groupmail::DateFile(paths().group_inbound, name.id)
            .advance(core::from_unix(core::parse_number<std::int64_t>(staged.note).value()));
        if (core::path_exists(staged.temporary)) core::rename_over(staged.temporary, staged.destination);
        return true;
    }

    void after_export(Report& report) override {
        if (!has_conferences()) return;
        // A conference's non-mail files are never unpacked, so they skip the import and go straight to holding.
        for (const groupmail::GroupFile& file : groupmail::list_group_files(paths().group_inbound)) {
            if (!is_non_mail_file(file.name) || unfinished_.contains(file.name.id)) continue;
            if (may_be_arriving(hub_, *this, file.info)) continue;
            mark_processed(file.name, file.info.path, file.stamp(), report);
            core::remove_file(file.info.path);
            hub_.log.write(fmt::format("in: {}: {} bytes, no mail; moved to {}", file.name.str(), file.info.size,
                                       paths().group_holding.string()));
        }
        for (const hub::Area& area : hub_.roster.areas()) {
            if (area.groupmail) expire_and_check(*area.groupmail, report);
        }
    }

private:
    [[nodiscard]] const hub::Paths& paths() const { return hub_.config.paths; }

    [[nodiscard]] bool has_conferences() const {
        return std::ranges::any_of(hub_.config.areas, [](const hub::Area& area) { return area.groupmail.has_value(); });
    }

    [[nodiscard]] const hub::GroupSettings* settings_of(const groupmail::FileName& name) const {
        const hub::Area* area = conference(hub_.roster, name.id);
        return area != nullptr ? &area->groupmail.value() : nullptr;
    }

    [[nodiscard]] bool is_non_mail_file(const groupmail::FileName& name) const {
        const hub::GroupSettings* group = settings_of(name);
        return !name.holds_mail() && group != nullptr && !group->top_star;
    }

    // Moves the file to the group inbound by copying, as it may cross file systems. A crash only causes duplicates.
    [[nodiscard]] bool move_to_inbound(const groupmail::GroupFile& file) const {
        if (may_be_arriving(hub_, *this, file.info)) return false;
        core::Path target = paths().group_inbound / file.name.str();
        for (int clash = 1; core::path_exists(target); ++clash) {
            target = paths().group_inbound / fmt::format("{}.{}", file.name.str(), clash);
        }
        core::copy_durably(file.info.path, target);
        core::remove_file(file.info.path);
        return true;
    }

    // Each poll fetches a failed file again, until it comes whole or the sysop drops it. One copy in bad/ is enough.
    void clean_up_failure(const Failure& failure) const {
        if (!failure.held)
            return groupmail::DateFile(paths().group_inbound, failure.name.id).clear_failure(failure.name);
        const core::Path again = paths().group_inbound / failure.name.str();
        const core::Path kept = paths().bad / failure.held->file;
        if (core::file_info(again) && core::file_info(kept) &&
            core::Bytes(core::File::open(again)) == core::Bytes(core::File::open(kept)))
            core::remove_file(again);
    }

    // Rejects packets made by a link other than the uplink. Any other address may be the top star's, some hops away.
    void check_senders(const core::Contents& contents, const hub::Area& area, const hub::Link& uplink) const {
        for (const core::Member& member : contents.members) {
            if (!fido::looks_like_packet(member.bytes.read(0, 64))) continue;
            core::Problems reported_later;
            core::FidoAddress from =
                fido::PacketReader(member.bytes, member.name, hub_.config.limits, reported_later).header().from;
            if (from.zone == 0) from.zone = uplink.fido_address().zone;
            const hub::Link* sender = hub_.roster.link(from);
            if (sender == nullptr || sender->fido_address() == uplink.fido_address()) continue;
            throw core::BadInput(
                fmt::format("{} is from {}, but the files of the restricted area {} come by {}; if {} is its top star, "
                            "make that link the uplink",
                            member.name, sender->name, area.tag, uplink.name, sender->name));
        }
    }

    void read_packet(const core::Member& member, const hub::Area& area, const hub::Link& uplink, Intake& intake) const {
        const std::string start = member.bytes.read(0, 64);
        if (!fido::looks_like_packet(start)) {
            intake.problems.damage(
                fmt::format("{} is {}; a group file holds only packets", member.name,
                            core::is_archive(member.bytes) ? "an archive within an archive" : "no Fido packet"));
            return;
        }
        fido::PacketReader reader(member.bytes, member.name, hub_.config.limits, intake.problems);
        fido::Assumptions assumed = fido_links::assumptions_for(hub_.config, &uplink);
        assumed.is_conference = true;
        reader.assume(assumed);
        for (fido::Decoded decoded; reader.next(decoded);) {
            fido::as_post(decoded.message);
            if (hub_.store.messages.number_of(area.key, groupmail::whole_of(decoded.message))) continue;
            intake.post(&uplink, area, std::move(decoded.message));
        }
    }

    // After a member has processed a file: keeps it for others to fetch and advances the date. Safe to repeat.
    void mark_processed(const groupmail::FileName& name, const core::Path& file, core::Instant stamp,
                        Report& report) const {
        if (settings_of(name)->serves_files || !name.holds_mail())
            groupmail::Holding(paths().group_holding).add(file, name, stamp);
        const groupmail::DateFile date(paths().group_inbound, name.id);
        date.clear_failure(name);
        if (!groupmail::is_far_ahead(stamp, core::now())) return date.advance(stamp);
        report.held.push_back(
            fmt::format("the date of {} is not moved up to {}, which is stamped {}, far in the future; its mail is "
                        "tossed. Check this machine's clock, or have the top star's put right",
                        name.id, name.str(), core::format_local(stamp)));
        hub_.log.write("held: " + report.held.back());
    }

    void expire_and_check(const hub::GroupSettings& group, Report& report) const {
        const core::Instant now = core::now();
        if (const std::size_t count = groupmail::Holding(paths().group_holding).expire(group.id, now - group.keep_days))
            hub_.log.write(fmt::format("expired: {} group files of {}", count, group.id));
        const auto date = groupmail::DateFile(paths().group_inbound, group.id).date();
        if (date && groupmail::is_far_ahead(*date, now)) {
            report.warn(hub_.log, fmt::format("{}.! in {} is stamped {}, far in the future; check the clock", group.id,
                                              paths().group_inbound.string(), core::format_local(*date)));
        }
    }

    // The conferences of which this run has met a file and not yet finished it.
    mutable std::set<core::GroupId> unfinished_;
};

}  // namespace

std::unique_ptr<Adapter> make_adapter(Hub& hub) {
    return std::make_unique<GroupAdapter>(hub);
}

}  // namespace toss::group_links
