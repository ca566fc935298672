#include "qwk/packet/packet_writer.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <iterator>

#include "qwk/packet/index.hpp"

namespace qwk {
namespace {

// Numbers start again where the field is full.
constexpr std::uint32_t message_number_span = 10'000'000;
constexpr std::uint16_t two_spaces = 0x2020;

std::string first_record(PacketKind kind, NetStatusForm form, const core::QwkId& id) {
    std::string record = "Produced by qwkhub " QWKHUB_VERSION;
    if (kind == PacketKind::rep)
        record = id.str();
    else if (form == NetStatusForm::markmail)
        record = "MarkMail net status. " + record;
    else if (form == NetStatusForm::kmail)
        record = "KMail... net status. " + record;
    pad_to_records(record);
    return record;
}

template <std::size_t Size>
void set_number(core::Chars<Size>& field, std::uint32_t number) {
    const fmt::format_int digits(number % message_number_span);
    field.set({digits.data(), digits.size()}, ' ');
}

}  // namespace

PacketWriter::PacketWriter(core::ArchiveWriter& archive, PacketKind kind, Dialect dialect, ControlDat control,
                           const core::Path& scratch)
    : archive_(archive),
      kind_(kind),
      dialect_(std::move(dialect)),
      control_(std::move(control)),
      offset_(record_size),
      headers_(scratch),
      votes_(scratch),
      attached_(scratch) {
    archive_.add(kind == PacketKind::qwk ? "MESSAGES.DAT" : control_.id.str() + ".MSG",
                 first_record(kind, dialect_.net_status, control_.id));
}

void PacketWriter::add(const PreparedMessage& message, const Placement& placement) {
    const std::uint16_t conference = core::number(placement.conference);
    const bool is_qwk = kind_ == PacketKind::qwk;
    const bool is_vote = message.header.status == vote_status;
    ++count_;

    Header header = message.header;
    set_number(header.number, is_qwk ? placement.number : conference);
    set_number(header.reference, placement.reference);
    header.conference = conference;
    header.place_in_packet = dialect_.counts_messages ? static_cast<std::uint16_t>(count_) : two_spaces;
    archive_.write(core::record_bytes(header));
    archive_.write(message.text);

    if (!message.section.empty()) {
        section_.clear();
        fmt::format_to(std::back_inserter(section_), FMT_COMPILE("[{:x}]\r\n"), offset_);
        section_.append(message.section).append("Conference: ").append(fmt::format_int(conference).c_str());
        (is_vote ? votes_ : headers_).write(section_.append("\r\n\r\n"));
    }
    std::string& index = indexes_[placement.conference];
    if (is_qwk && dialect_.indexes && !is_vote) {
        const IndexEntry entry = index_entry(offset_, placement.conference);
        index.append(core::record_bytes(entry));
        if (placement.is_personal) personal_index_.append(core::record_bytes(entry));
    }
    offset_ += message.size();
}

void PacketWriter::attach(const Placement& placement, const core::Attachment& attachment) {
    // Numbers repeat from one conference to the next, so the extension tells the files apart.
    std::string member = fmt::format("EM{:05}", placement.number % 100'000);
    if (std::ranges::any_of(attachments_, [&member](const Attached& other) { return other.member == member; }))
        member += fmt::format(".{:03}", attachments_.size());
    attached_list_ += attached_line(placement.conference, placement.number, {member, attachment.name});
    attachments_.push_back({std::move(member), attached_.size(), attachment.content.size()});
    attached_.write(attachment.content);
}

void PacketWriter::finish() {
    const bool is_qwk = kind_ == PacketKind::qwk;
    list_used_conferences();
    if (is_qwk && dialect_.net_status == NetStatusForm::blocks) write_net_status();
    // Synchronet turns these features on for a node that sends the files, even empty.
    if (dialect_.style.headers) archive_.add("HEADERS.DAT", headers_.take());
    if (dialect_.voting) archive_.add("VOTING.DAT", votes_.take());
    if (!is_qwk) return;

    if (dialect_.control_files) {
        archive_.add("CONTROL.DAT", write_control_dat(control_, count_, dialect_.style));
        archive_.add("DOOR.ID", write_door_id());
        if (dialect_.style.qwke && !dialect_.style.is_network)
            archive_.add("TOREADER.EXT", write_toreader_ext(control_, dialect_.style));
    }
    for (const auto& [conference, index] : indexes_)
        if (!index.empty()) archive_.add(index_name(conference), index);
    if (!personal_index_.empty()) archive_.add(personal_index_name, personal_index_);
    write_attachments();
}

// Mail may have been queued before its conference was taken away, and a reader shows only those that are listed.
void PacketWriter::list_used_conferences() {
    std::map<core::Conference, ConferenceInfo> listed;
    for (ConferenceInfo& conference : control_.conferences) listed[conference.number] = std::move(conference);
    for (const auto& used : indexes_)
        listed.try_emplace(used.first,
                           ConferenceInfo{used.first, std::to_string(core::number(used.first)), core::Selection::none});
    control_.conferences.clear();
    for (auto& entry : listed) control_.conferences.push_back(std::move(entry.second));
}

void PacketWriter::write_net_status() {
    std::vector<core::Conference> granted;
    for (const ConferenceInfo& conference : control_.conferences)
        if (conference.selection != core::Selection::none || indexes_.contains(conference.number))
            granted.push_back(conference.number);
    archive_.write(NetStatus(std::move(granted)).blocks());
}

void PacketWriter::write_attachments() {
    if (attachments_.empty()) return;
    const core::Bytes all = attached_.take();
    for (const Attached& file : attachments_) archive_.add(file.member, all.slice(file.start, file.size));
    archive_.add("ATTACHED.LST", attached_list_);
}

}  // namespace qwk
