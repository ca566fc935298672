#include "fido/packet_reader.hpp"

#include <algorithm>
#include <array>

#include "core/error.hpp"
#include "fido/date.hpp"
#include "fido/kludge.hpp"
#include "fido/layout.hpp"

namespace fido {
namespace {

constexpr std::size_t longest_date = 24;
constexpr std::size_t longest_field = 1024;
constexpr std::size_t longest_padding = 1024;  // a block of XMODEM-1K
constexpr std::size_t longest_head = sizeof(PackedRecord) + longest_date + 3 * (longest_field + 1);
constexpr std::string_view message_mark{"\x02\0", 2};
constexpr std::string_view padding_bytes{"\0\x1A \r\n", 5};

// How many bytes the date field takes. It should be 20, NUL included; faulty writers leave two readings.
struct DateSizes {
    std::size_t likely = date_size;
    std::size_t possible = date_size;
};

DateSizes measure_date(std::string_view field) {
    const std::size_t nul = field.substr(0, longest_date).find('\0');
    if (nul == date_size - 1 || nul == std::string_view::npos) return {};
    if (nul >= date_size) {
        // Either the date is too long, or it has no NUL and this one ends the addressee's name.
        if (parse_date(field.substr(0, nul))) return {nul + 1, date_size};
        // No name begins with a control character, so that is junk after the date.
        const bool has_junk = nul > date_size && static_cast<unsigned char>(field[date_size]) < ' ';
        return has_junk ? DateSizes{nul + 1, nul + 1} : DateSizes{};
    }
    const bool is_padded = field.size() >= date_size && field[date_size - 1] == '\0' && field[nul + 1] == '\0';
    return is_padded ? DateSizes{date_size, nul + 1} : DateSizes{nul + 1, date_size};
}

// Stricter than the reader, since it is asked of every offset in a damaged stretch.
bool opens_a_message(std::string_view bytes) {
    if (bytes.size() < sizeof(PackedRecord) + date_size || !bytes.starts_with(message_mark)) return false;
    const std::string_view date = bytes.substr(sizeof(PackedRecord), date_size);
    return parse_date(date.substr(0, date.find('\0'))).has_value();
}

}  // namespace

bool looks_like_packet(std::string_view start) {
    const auto header = parse_packet_header(start);
    if (!header) return false;
    const std::string_view next = start.substr(sizeof(PacketRecord), 2);
    return header->type == PacketType::type_2_plus || next == message_mark || (next == packet_end && header->created) ||
           (next == packet_end && start.size() == sizeof(PacketRecord) + packet_end.size());
}

bool is_closed_packet(const core::Bytes& file) {
    // The first of three NULs ends the last text.
    const std::size_t count = packet_end.size() + (file.size() > sizeof(PacketRecord) + packet_end.size() ? 1 : 0);
    return looks_like_packet(file.read(0, 64)) && file.read(file.size() - count, count) == std::string(count, '\0');
}

PacketReader::PacketReader(core::Bytes bytes, std::string name, const core::Limits& limits, core::Problems& problems)
    : cursor_(std::move(bytes)), name_(std::move(name)), limits_(limits), problems_(problems) {
    const std::string_view start = cursor_.take(sizeof(PacketRecord));
    if (start.size() < sizeof(PacketRecord)) {
        const auto text = fmt::format("{} ends at offset {}, inside the packet header; ask the sender to send it again",
                                      name_, start.size());
        problems_.cut_off(text);
        throw core::BadInput(text);
    }
    auto header = parse_packet_header(start);
    if (!header) {
        throw core::BadInput(fmt::format(
            "{} is not a Fido packet: its header does not say version 2; ask the sender for type 2, 2+ or 2.2", name_));
    }
    header_ = std::move(*header);
}

bool PacketReader::next(Decoded& into) {
    while (!is_finished_) {
        start_ = cursor_.offset();
        const std::string_view mark = cursor_.peek(message_mark.size());
        if (mark != message_mark && mark != message_mark.substr(0, 1)) {
            const bool is_closed = mark == packet_end;
            is_finished_ = only_padding_remains();
            if (!is_finished_)
                skip_damage();
            else if (!is_closed && start_ == sizeof(PacketRecord))
                problems_.cut_off(fmt::format("{} ends after its header; ask the sender to send it again", name_));
            else if (is_closed && cursor_.remaining() > longest_padding &&
                     cursor_.peek(packet_end.size() + 1).back() == '\0')
                problems_.warn(fmt::format("{} has {} NULs after its end at offset {}; messages may be missing", name_,
                                           cursor_.remaining(), start_));
            else if (!is_closed)
                problems_.warn(fmt::format("{} ends at offset {} without its two closing NULs", name_, start_));
            continue;
        }

        const Outcome outcome = read_message(into);
        // A NUL inside a text ends it early. Echomail shows this by the lack of its closing lines.
        if (outcome == Outcome::cut_off) {
            problems_.cut_off(fmt::format(
                "{} is cut off inside the message at offset {}; ask the sender to send it again", name_, start_));
            is_finished_ = true;
        } else if (outcome == Outcome::damaged ||
                   (outcome == Outcome::doubtful && !ends_with_its_trail(into.message))) {
            skip_damage();
        } else {
            if (!into.has_date)
                problems_.warn(fmt::format("{}: the message at offset {} has no readable date", name_, start_));
            warn_of_charset(into, name_, problems_);
            return true;
        }
    }
    return false;
}

PacketReader::Outcome PacketReader::read_message(Decoded& into) {
    const std::string_view head = cursor_.peek(sizeof(PackedRecord) + longest_date);
    if (head.size() <= sizeof(PackedRecord)) return Outcome::cut_off;
    const DateSizes sizes = measure_date(head.substr(sizeof(PackedRecord)));
    const Outcome outcome = read_with_date_of(sizes.likely, into);
    // A wrong reading of the last message takes one of the packet's closing NULs.
    const bool fits = outcome == Outcome::whole && cursor_.remaining() != 1;
    if (fits || sizes.possible == sizes.likely) return outcome;
    // At the end of a packet that is cut off, the other reading could pass the subject off as the text.
    if (read_with_date_of(sizes.possible, into) == Outcome::whole && !cursor_.at_end()) return Outcome::whole;
    return read_with_date_of(sizes.likely, into);
}

PacketReader::Outcome PacketReader::read_with_date_of(std::size_t date_bytes, Decoded& into) {
    cursor_.seek(start_);
    const std::string_view ahead = cursor_.peek(longest_head);
    std::array<std::size_t, 4> starts{sizeof(PackedRecord) + date_bytes};  // of to, from, subject and text
    for (std::size_t i = 1; i < starts.size(); ++i) {
        const std::size_t nul = ahead.find('\0', starts[i - 1]);
        if (nul == std::string_view::npos && ahead.size() < longest_head) return Outcome::cut_off;
        if (nul - starts[i - 1] > longest_field) return Outcome::damaged;
        starts[i] = nul + 1;
    }
    head_ = cursor_.take(starts.back());

    const auto text = cursor_.take_until('\0', limits_.message_bytes);
    if (!text && cursor_.remaining() <= limits_.message_bytes) return Outcome::cut_off;
    if (!text) {
        core::throw_limit(fmt::format("{}: the message at offset {}", name_, start_), "message_bytes",
                          limits_.message_bytes);
    }

    const PackedRecord record = *core::read_record<PackedRecord>(head_);
    const auto field = [&](std::size_t i) { return std::string_view(head_.data() + starts[i]); };
    const std::string_view date = std::string_view(head_).substr(sizeof(PackedRecord), date_bytes);
    const Fields fields{
        {header_.from.zone, record.from_net, record.from_node, 0, {}},
        {header_.to.zone, record.to_net, record.to_node, 0, {}},
        record.attributes,
        date.substr(0, static_cast<std::size_t>(
                           std::ranges::find_if(date, [](char c) { return c >= '\0' && c < ' '; }) - date.begin())),
        field(0),
        field(1),
        field(2),
        *text,
        header_.from.net_node()};
    try {
        decode(fields, assumed_, limits_, into);
    } catch (const core::BadInput& error) {
        throw core::BadInput(fmt::format("{}, offset {}: {}", name_, start_, error.what()));
    }
    // The fields have shifted, or are only the NULs that stand in for the rest of the packet.
    const bool is_blank = text->empty() && into.message.from.name.empty() && into.message.subject.empty();
    if (is_blank || (!into.has_date && date.find('\0') == std::string_view::npos)) return Outcome::damaged;
    if (text->empty() && std::string_view(head_).substr(starts[0]).find('\r') != std::string_view::npos)
        return Outcome::damaged;
    ends_a_line_ =
        text->find_last_not_of('\n') != std::string_view::npos && (*text)[text->find_last_not_of('\n')] == '\r';
    return is_at_boundary(into) ? Outcome::whole : Outcome::doubtful;
}

// Whether the NUL that ended the text is followed by the next message or by the packet's end. If not, it may be damage
// in the middle of the text.
bool PacketReader::is_at_boundary(const Decoded& decoded) {
    const std::string_view next = cursor_.peek(packet_end.size() + 1);
    if (next.empty() || next.starts_with(message_mark) || next == message_mark.substr(0, 1) || next == packet_end)
        return true;
    const bool is_closed_exactly = next.starts_with(packet_end) && next.back() != '\0';
    if (!only_padding_remains()) return false;
    // A file that was cut and then padded with NULs looks like this too, so the text must have the look of an end.
    const core::Message& message = decoded.message;
    const bool has_closing_lines =
        !message.seen_by.empty() || !message.path.empty() || message.body.find(origin_prefix) != std::string::npos;
    return is_closed_exactly || (ends_a_line_ && (!decoded.area || has_closing_lines));
}

// The proof that a message is whole although damage follows it: its last line is one that tossers add at the end.
bool PacketReader::ends_with_its_trail(const core::Message& message) const {
    const bool ends_with_via = !message.controls.empty() && message.controls.back().after_body &&
                               parse_kludge(message.controls.back().text).key == Key::via;
    const bool has_trail = !message.path.empty() || !message.seen_by.empty();
    return ends_a_line_ && (ends_with_via || has_trail);
}

bool PacketReader::only_padding_remains() {
    const std::uint64_t here = cursor_.offset();
    bool is_padding = true;
    while (is_padding && !cursor_.at_end())
        is_padding = cursor_.take(512).find_first_not_of(padding_bytes) == std::string_view::npos;
    cursor_.seek(here);
    return is_padding;
}

void PacketReader::skip_damage() {
    cursor_.seek(start_ + 1);
    while (!cursor_.at_end() && !opens_a_message(cursor_.peek(sizeof(PackedRecord) + date_size))) {
        const std::string_view ahead = cursor_.peek(4096);
        cursor_.skip(std::min(ahead.find(message_mark[0], 1), ahead.size()));
    }
    is_finished_ = cursor_.at_end();
    problems_.damage(
        fmt::format("{}: the {} bytes at offset {} are not a whole message; ask the sender what is missing", name_,
                    cursor_.offset() - start_, start_));
}

}  // namespace fido
