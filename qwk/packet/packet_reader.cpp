#include "qwk/packet/packet_reader.hpp"

#include <algorithm>
#include <utility>

#include "core/error.hpp"
#include "qwk/message/decode.hpp"
#include "qwk/message/kludges.hpp"
#include "qwk/message/voting_dat.hpp"
#include "qwk/packet/door_commands.hpp"

namespace qwk {
namespace {

bool is_bare_id(std::string_view first_record) {
    return core::QwkId::parse(core::trim(first_record)).has_value();
}

bool has_message_records(const core::Member& member) {
    const std::string start = member.bytes.read(0, 2 * record_size);
    const std::string_view first = std::string_view(start).substr(0, record_size);
    const auto header = core::read_record<Header>(std::string_view(start).substr(first.size()));
    if (header && header->is_plausible()) return true;
    return first.size() == record_size && (is_bare_id(first) || first.starts_with("Produced by "));
}

// An attachment may end in .MSG too.
const core::Member* find_reply_file(const core::Contents& contents) {
    const core::Member* found = nullptr;
    for (const core::Member& member : contents.members) {
        if (!core::iends_with(member.name, ".MSG")) continue;
        if (has_message_records(member)) return &member;
        if (!found) found = &member;
    }
    return contents.find("CONTROL.DAT") ? nullptr : found;
}

bool is_bare_file(const core::Contents& contents) {
    return !contents.is_archive && contents.members.size() == 1;
}

PacketKind required_kind(const core::Contents& contents) {
    const auto kind = packet_kind(contents);
    const core::Member* replies = kind == PacketKind::rep ? find_reply_file(contents) : nullptr;
    for (const core::Member& member : contents.members) {
        const bool should_be_mail = !kind || core::iequals(member.name, "MESSAGES.DAT") || &member == replies;
        if (should_be_mail && core::is_archive(member.bytes))
            throw core::BadInput(member.name + " is an archive within an archive; the sender must pack only once");
    }
    if (kind) return *kind;
    throw core::BadInput("it is not a QWK or REP packet: it holds no MESSAGES.DAT, CONTROL.DAT or BBSID.MSG");
}

core::Member message_member(const core::Contents& contents, PacketKind kind) {
    const core::Member* member = kind == PacketKind::qwk ? contents.find("MESSAGES.DAT") : find_reply_file(contents);
    if (!member && is_bare_file(contents) && has_message_records(contents.members[0])) member = contents.members.data();
    return member ? *member : core::Member{};
}

}  // namespace

std::optional<PacketKind> packet_kind(const core::Contents& contents) {
    if (contents.find("MESSAGES.DAT")) return PacketKind::qwk;
    if (is_bare_file(contents) && !contents.find("CONTROL.DAT")) {
        // A Fido stored message is a bare .MSG as well.
        const core::Member& file = contents.members[0];
        if (!has_message_records(file)) return std::nullopt;
        const bool is_reply = is_bare_id(file.bytes.read(0, record_size)) || core::iends_with(file.name, ".MSG") ||
                              core::iends_with(file.name, ".REP");
        return is_reply ? PacketKind::rep : PacketKind::qwk;
    }
    if (find_reply_file(contents) || contents.find("TODOOR.EXT")) return PacketKind::rep;
    return contents.find("CONTROL.DAT") ? std::optional(PacketKind::qwk) : std::nullopt;
}

PacketReader::PacketReader(const core::Contents& contents, ReadOptions options, const core::Limits& limits,
                           core::Problems& problems)
    : contents_(contents),
      options_(std::move(options)),
      limits_(limits),
      problems_(problems),
      kind_(required_kind(contents)),
      member_(message_member(contents, kind_)),
      file_(member_, kind_ == PacketKind::rep, limits, problems),
      headers_(contents.find("HEADERS.DAT"), limits, problems),
      votes_(contents.find("VOTING.DAT"), limits, problems),
      enclosures_(contents, kind_ == PacketKind::rep, limits) {
    const core::Member* control = kind_ == PacketKind::qwk ? contents.find("CONTROL.DAT") : nullptr;
    if (!control) return;
    control_ = read_control_dat(control->bytes, options_.charset);
    for (const ConferenceInfo& conference : control_->conferences) listed_.push_back(conference.number);
    std::ranges::sort(listed_);
}

std::string PacketReader::hub_id() const {
    if (kind_ == PacketKind::qwk) return control_ ? control_->id.str() : std::string();
    const std::string_view record = file_.first_record();
    return core::upper(core::to_utf8(core::trim(record.substr(0, record.find('\0'))), options_.charset));
}

NetStatus PacketReader::read_net_status() const {
    if (kind_ == PacketKind::rep) return {};
    if (has_net_status_mark(file_.first_record())) return NetStatus::everywhere();
    core::Problems reported_by_next;
    MessageFile file(member_, false, limits_, reported_by_next);
    while (file.next()) {
    }
    return file.net_status();
}

bool PacketReader::may_hold_commands() const {
    core::Problems reported_by_next;
    MessageFile file(member_, kind_ == PacketKind::rep, limits_, reported_by_next);
    while (const auto raw = file.next()) {
        std::string_view to = core::trim(raw->header.to.before_nul());
        if (is_control_name(core::take_until(to, '@')) ||
            core::iequals(raw->header.to.all().substr(0, routed_netmail_name.size()), routed_netmail_name))
            return true;
    }
    return false;
}

std::vector<const core::Member*> PacketReader::extra_files() const {
    std::vector<const core::Member*> extra;
    for (const core::Member& member : contents_.members) {
        const std::string& name = member.name;
        const bool is_screen =
            control_ && core::iequals_any(name, {control_->welcome, control_->news, control_->goodbye});
        // Of two members with one name, only the first is read.
        const bool is_read = contents_.find(name) == &member && (name == member_.name || is_standard_member(name) ||
                                                                 enclosed_.contains(core::lower(name)));
        if (!is_screen && !is_read) extra.push_back(&member);
    }
    return extra;
}

std::optional<Entry> PacketReader::next() {
    while (const auto raw = file_.next()) {
        const Header& header = raw->header;
        const std::uint64_t place = place_++;
        if (header.active == killed_mark) {
            problems_.warn(fmt::format("{}: the message at offset {} is marked as killed and was left out",
                                       member_.name, raw->offset));
            (header.status == vote_status ? votes_ : headers_).find(raw->offset);
            continue;
        }
        std::optional<Entry> entry(std::in_place);
        entry->offset = raw->offset;
        entry->conference = conference_of(header);
        entry->number = kind_ == PacketKind::qwk ? read_number(header.number.all()).value_or(0) : 0;
        entry->reference = read_number(header.reference.all()).value_or(0);
        if (header.status != vote_status)
            read_post(*raw, *entry);
        else if (!read_poll_or_vote(header, *entry))
            continue;

        core::Message& message = entry->message;
        if (message.route.hops.size() > limits_.seen_by)
            core::throw_limit(fmt::format("{}: the route at offset {}", member_.name, raw->offset), "seen_by",
                              limits_.seen_by);
        message.id.to_native();
        message.parent.to_native();
        entry->enclosures = enclosures_.of(place, entry->conference, entry->number);
        for (const Enclosure& each : entry->enclosures) enclosed_.insert(core::lower(each.member));
        return entry;
    }
    if (!std::exchange(is_finished_, true)) report_unused_sections();
    return std::nullopt;
}

void PacketReader::report_unused_sections() {
    if (const std::uint64_t count = votes_.unused())
        problems_.damage(
            fmt::format("VOTING.DAT has {} with no record in the message file, which could not be imported",
                        core::counted(count, "section")));
    if (headers_.unused() == 0) return;
    if (headers_.last_offset() >= size())
        problems_.cut_off(
            "HEADERS.DAT describes a message beyond the end of the message file; ask for the packet again");
    else
        problems_.warn(fmt::format("HEADERS.DAT has {} for no message", core::counted(headers_.unused(), "section")));
}

core::Conference PacketReader::conference_of(const Header& header) const {
    if (kind_ == PacketKind::rep) {
        const auto number = core::parse_number<std::uint16_t>(core::trim(header.number.all()));
        if (number) return core::Conference{*number};
    }
    const std::uint16_t word = header.conference;
    const core::Conference whole{word};
    if (word >> 8U != ' ' || std::ranges::binary_search(listed_, whole)) return whole;
    return options_.is_known && options_.is_known(whole) ? whole : static_cast<core::Conference>(word & 0xFFU);
}

const Section* PacketReader::section_of(SectionFile& file, const Entry& entry) {
    const Section* section = file.find(entry.offset);
    if (!section || core::number(entry.conference) == 0) return section;
    // ENiGMA puts a name here.
    const auto conference = read_number(section->value("Conference").value_or(""));
    if (!conference || *conference == core::number(entry.conference)) return section;
    problems_.warn(
        fmt::format("{}: the message at offset {} is in conference {}, so its section, which says {}, was ignored",
                    member_.name, entry.offset, core::number(entry.conference), *conference));
    return nullptr;
}

void PacketReader::read_header(const Header& header, bool has_full_date, Entry& entry) {
    core::Message& message = entry.message;
    message.format = core::Format::qwk;
    message.from.name = core::one_line(core::trim(header.from.before_nul()));
    message.to.name = core::one_line(core::trim(header.to.before_nul()));
    message.subject = core::one_line(core::trim(header.subject.before_nul()));
    message.is_private = header.is_private();
    entry.is_for_sysop = header.is_comment_to_sysop();
    message.has_tag_line = header.tag == tag_mark;

    const auto date = header.read_date();
    if (date) message.written.clock = *date;
    if ((header.read_time(message.written.clock) && date) || has_full_date) return;
    const std::string said = fmt::format("{} {}", header.date.all(), header.time.all());
    problems_.warn(fmt::format("{}: the message at offset {} has an impossible date or time (\"{}\"); it is dated {}",
                               member_.name, entry.offset, core::printable(core::to_utf8(said, options_.charset)),
                               message.written.clock.iso()));
}

void PacketReader::read_post(const RawMessage& raw, Entry& entry) {
    const Section* section = section_of(headers_, entry);
    read_header(raw.header, section && section->value("WhenWritten"), entry);
    decode_post(raw, section, options_, entry);
    const std::string_view label = section ? charset_label_in(*section) : "";
    if (!label.empty() && !core::parse_charset(label))
        problems_.warn(fmt::format("HEADERS.DAT: the character set \"{}\" is unknown; the text was read as {}",
                                   core::printable(label.substr(0, 40)), core::charset_name(entry.message.charset)));
}

bool PacketReader::read_poll_or_vote(const Header& header, Entry& entry) {
    const Section* section = section_of(votes_, entry);
    read_header(header, section != nullptr, entry);
    if (section && read_vote(*section, options_.charset, entry.message)) return true;
    problems_.damage(
        fmt::format("{}: the poll or vote at offset {} is not described in VOTING.DAT", member_.name, entry.offset));
    return false;
}

}  // namespace qwk
