#include "qwk/packet/message_file.hpp"

#include <algorithm>
#include <utility>

#include "core/error.hpp"
#include "core/text/charset.hpp"

namespace qwk {
namespace {

// DOS programs may end a file with Ctrl-Z.
constexpr std::string_view padding_bytes{" \0\x1A", 3};

bool is_all_padding(std::string_view bytes) {
    return bytes.find_first_not_of(padding_bytes) == std::string_view::npos;
}

bool is_line_end(char byte) {
    return byte == pi || byte == '\n' || byte == '\r' || byte == '\f';
}

bool starts_with_header(std::string_view bytes) {
    const auto header = core::read_record<Header>(bytes);
    return header && header->is_plausible();
}

// A status byte and a number: all that may be left of a header, and unlike any net-status flags.
bool starts_like_header(std::string_view bytes) {
    return bytes.size() > 1 && (bytes[0] == public_status || Header{.status = bytes[0]}.is_private()) &&
           read_number(bytes.substr(1, bytes.find('\x1A') - 1)).has_value();
}

// Whether the last record ends as a whole text does: with padding, which is more than the space between two words.
bool has_padded_end(std::string_view text) {
    const std::size_t last = text.find_last_not_of(padding_bytes);
    if (last == std::string_view::npos) return !text.empty();
    return text.size() - last > (is_line_end(text[last]) ? 1U : 3U);
}

// Whether part of the text has been overwritten with NULs, or replaced by the padding of a transfer that broke off.
bool has_a_hole(std::string_view text, bool is_last) {
    constexpr std::string_view nuls{"\0\0\0", 3};
    if (is_last && text.ends_with("\x1A\x1A\x1A")) {
        const std::size_t last = text.find_last_not_of('\x1A');
        return last == std::string_view::npos || !is_line_end(text[last]);
    }
    if (text.starts_with('\0') && !is_all_padding(text)) return true;
    const std::size_t hole = text.find(nuls);
    if (hole == std::string_view::npos) return false;
    const bool is_in_last_record = text.size() - hole <= record_size;
    const std::size_t last = text.find_last_not_of(padding_bytes, hole);
    const bool follows_a_line = last != std::string_view::npos && is_line_end(text[last]);
    if (is_all_padding(text.substr(hole))) return !is_in_last_record && !follows_a_line;
    return true;
}

}  // namespace

MessageFile::MessageFile(const core::Member& member, bool is_reply, const core::Limits& limits,
                         core::Problems& problems)
    : name_(member.name),
      bytes_(member.bytes),
      cursor_(member.bytes),
      is_reply_(is_reply),
      longest_text_(limits.message_bytes),
      problems_(problems),
      first_record_(cursor_.take(record_size)) {
    if (first_record_.size() < record_size && !first_record_.empty()) {
        problems_.cut_off(fmt::format("{} is cut off: it has {} bytes, less than its first record; ask for it again",
                                      name_, first_record_.size()));
    }
}

std::optional<RawMessage> MessageFile::next() {
    while (!cursor_.at_end()) {
        const auto header = core::read_record<Header>(cursor_.peek(record_size));
        if (!header || !header->is_plausible()) {
            skip_between_messages();
            continue;
        }
        const std::uint64_t start = cursor_.offset();
        if (auto message = take_message(*header, read_number(header->blocks.all()).value_or(0))) return message;
        cursor_.seek(start);
        skip_damaged_message(*header);
    }
    return std::nullopt;
}

// A block count is believed if it leads to a header or to the end. If it leads elsewhere, either it is wrong or junk
// follows a sound message; the text tells which.
std::optional<RawMessage> MessageFile::take_message(const Header& header, std::uint32_t blocks) {
    const std::uint64_t start = cursor_.offset();
    const std::uint64_t size = std::uint64_t{blocks} * record_size;
    if (blocks == 0 || size > cursor_.remaining()) return std::nullopt;

    const bool is_too_long = size - record_size > longest_text_;
    const std::string after = is_too_long ? bytes_.read(start + size, record_size) : std::string();
    const bool leads_to_header =
        starts_with_header(is_too_long ? after : cursor_.peek(size + record_size).substr(size));
    if (!leads_to_header && size < cursor_.remaining()) {
        cursor_.skip(record_size);
        if (seek_header(start + size)) return std::nullopt;
        const bool may_be_whole = is_too_long || header.status == vote_status || is_whole_before_gap(start, size);
        cursor_.seek(start);
        if (!may_be_whole) return std::nullopt;
    }
    if (is_too_long)
        core::throw_limit(fmt::format("{}: the message at offset {}", name_, start), "message_bytes", longest_text_);
    const bool is_last = size == cursor_.remaining();
    const std::string_view text = cursor_.take(size).substr(record_size);
    if (const auto inner = find_header_record(text)) {
        // If no text ends before it, an author has quoted or forged it, and it must not pass for a message.
        if (*inner == 0 || !has_padded_end(text.substr(0, *inner))) search_from_ = start + size;
        return std::nullopt;
    }
    has_hole_ = has_a_hole(text, is_last || !leads_to_header) || (header.active == '\0' && text.starts_with('\0'));
    if (has_hole_) return std::nullopt;
    return RawMessage{start, header, text};
}

// For a message that something other than a header follows. Moves the cursor.
bool MessageFile::is_whole_before_gap(std::uint64_t start, std::uint64_t size) {
    const std::uint64_t end = start + size;
    const std::string after = bytes_.read(end, record_size);
    cursor_.seek(end);
    const bool is_last = !seek_header(bytes_.size());
    const std::uint64_t gap_end = cursor_.offset();
    // Bytes put into the text push its own padding out, and the next header off its record.
    if ((gap_end - end) % record_size != 0 &&
        (after[0] == ' ' || (!is_last && after[0] == bytes_.read(end - 1, 1)[0])) && is_padding(end, gap_end))
        return false;
    const bool is_plain_gap = is_last ? is_all_padding(after) || is_flag_record(after)
                                      : (gap_end - end) % record_size == 0 && is_padding(end, gap_end);
    return is_plain_gap || (size > record_size && has_padded_end(bytes_.read(end - record_size, record_size)));
}

void MessageFile::skip_damaged_message(const Header& header) {
    const std::uint64_t start = cursor_.offset();
    const bool overruns = read_number(header.blocks.all()).value_or(0) * record_size > cursor_.remaining();
    cursor_.seek(std::max(start + record_size, search_from_));
    const bool is_last = !seek_header(bytes_.size());
    if (is_last) take_closing_flags(start);
    if (std::exchange(has_hole_, false)) {
        problems_.damage(
            fmt::format("{}: part of the text of the message at offset {} is missing; ask for it again", name_, start));
        return;
    }
    if (is_last && overruns) {
        problems_.cut_off(fmt::format("{} is cut off inside the message at offset {}; ask for it again", name_, start));
        return;
    }
    problems_.damage(fmt::format(
        "{}: the message at offset {} has a wrong block count (\"{}\") or a damaged text; {} bytes were skipped", name_,
        start, core::printable(core::to_utf8(core::trim(header.blocks.all()), core::Charset::cp437)),
        cursor_.offset() - start));
}

void MessageFile::skip_between_messages() {
    const std::uint64_t start = cursor_.offset();
    if (!seek_header(bytes_.size())) {
        read_ending(start);
        cursor_.seek(bytes_.size());
        return;
    }
    const std::uint64_t end = cursor_.offset();
    if (!is_padding(start, end))
        problems_.damage(fmt::format("{}: {} bytes at offset {} are not a message", name_, end - start, start));
    cursor_.seek(end);
}

void MessageFile::read_ending(std::uint64_t start) {
    if (is_padding(start, bytes_.size())) return;
    const std::uint64_t size = bytes_.size() - start;
    const std::uint64_t whole = size - size % record_size;
    if (!is_padding(start + whole, bytes_.size())) {
        problems_.cut_off(
            fmt::format("{} is cut off inside the record at offset {}; ask for it again", name_, start + whole));
        return;
    }
    // Room for as much padding as there can be blocks.
    if (whole <= 2 * NetStatus::max_blocks * record_size &&
        !starts_like_header(bytes_.read(start, offsetof(Header, date)))) {
        const std::string records = bytes_.read(start, whole);
        if (!is_reply_) net_status_ = NetStatus::from_blocks(records);
        // Flags may be any bytes. But with line ends among them, this is a message that has lost its header.
        const bool has_lines = records.find(pi) != std::string::npos || records.find('\n') != std::string::npos;
        if (is_reply_ ? is_flag_record(records) : !has_lines || records.find(' ') == std::string::npos) return;
        net_status_ = {};
        take_closing_flags(start);
    }
    problems_.damage(fmt::format("{}: {} bytes at offset {} are not a message", name_, size, start));
}

// Where a damaged last message ends is unknown, so only records that are plainly flags count.
void MessageFile::take_closing_flags(std::uint64_t start) {
    if (is_reply_) return;
    const std::uint64_t count = std::min<std::uint64_t>((bytes_.size() - start) / record_size, NetStatus::max_blocks);
    const std::string records = bytes_.read(bytes_.size() - count * record_size, count * record_size);
    std::size_t first = records.size();
    while (first > 0 && is_flag_record(std::string_view(records).substr(first - record_size, record_size)))
        first -= record_size;
    net_status_ = NetStatus::from_blocks(std::string_view(records).substr(first));
}

bool MessageFile::seek_header(std::uint64_t end) {
    for (; cursor_.offset() < end; cursor_.skip(1))
        if (starts_with_header(cursor_.peek(record_size))) return true;
    return false;
}

bool MessageFile::is_padding(std::uint64_t start, std::uint64_t end) {
    for (cursor_.seek(start); cursor_.offset() < end;)
        if (!is_all_padding(cursor_.take(std::min<std::uint64_t>(end - cursor_.offset(), 4096)))) return false;
    return true;
}

}  // namespace qwk
