#include "soup/packet/message_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/error.hpp"
#include "core/text/ascii.hpp"
#include "soup/article/header.hpp"
#include "soup/packet/index.hpp"

namespace soup {
namespace {

constexpr std::size_t search_step = 4096;
constexpr std::size_t frame_probe = 256;  // enough for a count and the name of the first field
constexpr std::string_view envelope_mark = "From ";
constexpr std::string_view padding_bytes{" \t\r\n\0\x1a", 6};

std::uint64_t start_of_padding(const core::Bytes& bytes) {
    for (std::uint64_t end = bytes.size(); end > 0;) {
        const std::uint64_t start = end - std::min<std::uint64_t>(end, search_step);
        const std::size_t last = bytes.read(start, end - start).find_last_not_of(padding_bytes);
        if (last != std::string::npos) return start + last + 1;
        end = start;
    }
    return 0;
}

void drop_envelope(std::string& text) {
    if (!text.starts_with(envelope_mark) || starts_with_field(text)) return;
    const std::size_t end = text.find('\n');
    text.erase(0, end == std::string::npos ? end : end + 1);
}

// Whether its Lines header shows that it is whole.
bool has_all_its_lines(std::string_view article) {
    std::optional<std::ptrdiff_t> lines;
    while (const auto field = take_field(article)) {
        if (core::iequals(field->name, "Lines")) lines = core::parse_number<std::ptrdiff_t>(field->value());
    }
    return article.ends_with('\n') && lines == std::ranges::count(article, '\n');
}

std::string without_from_quotes(std::string_view text) {
    std::string plain;
    plain.reserve(text.size());
    while (!text.empty()) {
        std::string_view line = core::take_until(text, '\n');
        if (line.starts_with('>') && is_from_line_after_quotes(line)) line.remove_prefix(1);
        plain.append(line).append("\n");
    }
    return plain;
}

}  // namespace

bool is_from_line_after_quotes(std::string_view line) {
    return line.substr(std::min(line.find_first_not_of('>'), line.size())).starts_with(envelope_mark);
}

MessageReader::MessageReader(const core::Member& member, MessageType type, const core::Limits& limits,
                             core::Problems& problems)
    : name_(member.name),
      cursor_(member.bytes),
      size_(member.bytes.size()),
      padding_start_(start_of_padding(member.bytes)),
      type_(type),
      limits_(limits),
      problems_(problems) {}

std::optional<RawMessage> MessageReader::next() {
    while (position_ < padding_start_) {
        auto message = type_ == MessageType::mbox   ? take_mbox()
                       : type_ == MessageType::mmdf ? take_mmdf()
                                                    : take_counted();
        if (!message) continue;
        if (has_a_hole(*message)) {
            problems_.damage(place(message->offset) + ": part of the message is missing; ask the sender for it again");
            continue;
        }
        drop_envelope(message->text);
        if (message->text.find_first_not_of(padding_bytes) != std::string::npos) return message;
    }
    return std::nullopt;
}

// Whether part of it has been overwritten with NULs, or replaced by the padding of a transfer that broke off.
bool MessageReader::has_a_hole(const RawMessage& message) const {
    const std::string_view text = message.text;
    if (text.find_first_not_of(" \t\r\n") == std::string_view::npos) return false;
    const bool is_binary_type = type_ == MessageType::binary_mail || type_ == MessageType::binary_news;
    // One Ctrl-Z after the last line is only how a DOS editor ends a file.
    const bool is_in_padding =
        message.end > padding_start_ && (text.ends_with('\0') || (text.ends_with('\x1a') && !text.ends_with("\n\x1a")));
    if (!is_binary_type && !is_binary_entity(text)) return is_in_padding || text.find('\0') != std::string_view::npos;
    // A binary body may end in such bytes, but then the file ends with it.
    return (is_in_padding && message.end < size_) ||
           text.substr(0, std::min(text.find("\n\n"), text.find("\n\r\n"))).find('\0') != std::string_view::npos;
}

// The last message of a type without counts, less the file's padding. Null, and noted, if it stops within a line.
std::optional<RawMessage> MessageReader::cut_out_last(std::uint64_t start) {
    RawMessage message = cut_out(start, size_);
    message.text.resize(message.text.find_last_not_of(std::string_view("\0\x1a", 2)) + 1);
    message.end = start + message.text.size();
    if (start >= padding_start_ || message.text.ends_with('\n')) return message;
    problems_.damage(place(start) + ": the message is cut off within a line; ask the sender for it again");
    return std::nullopt;
}

std::optional<RawMessage> MessageReader::take_mbox() {
    const std::uint64_t start = position_;
    // Some writers do not escape: a "From " line that no header follows is text.
    for (position_ = find("\nFrom ", start); position_ < size_; position_ = find("\nFrom ", position_)) {
        const std::uint64_t line_end = find("\n", ++position_);
        if (starts_with_field(look(line_end + 1, frame_probe))) break;
    }
    auto whole = position_ < size_ ? cut_out(start, position_) : cut_out_last(start);
    if (!whole) return std::nullopt;
    RawMessage& message = *whole;
    if (message.text.ends_with("\n\n")) message.text.pop_back();
    if (message.text.ends_with("\r\n\r\n")) message.text.resize(message.text.size() - 2);
    if (message.text.find_first_not_of(padding_bytes) == std::string::npos) return std::nullopt;
    if (!message.text.starts_with(envelope_mark) && !starts_with_field(message.text)) {
        problems_.damage(fmt::format("{}: {} bytes before the first \"From \" line are no message", place(start),
                                     position_ - start));
        return std::nullopt;
    }
    message.text = without_from_quotes(message.text);
    return whole;
}

std::optional<RawMessage> MessageReader::take_mmdf() {
    std::uint64_t start = position_;
    while (start < size_ && std::string_view("\1\r\n").find(look(start, 1)) != std::string_view::npos) ++start;
    position_ = find(mmdf_separator, start);
    return position_ < size_ ? cut_out(start, position_) : cut_out_last(start);
}

std::optional<RawMessage> MessageReader::take_counted() {
    const auto frame = frame_at(position_);
    if (!frame) {
        const std::uint64_t start = std::exchange(position_, next_boundary(position_ + 1));
        if (position_ - start > frame_probe || !core::trim(look(start, position_ - start)).empty()) {
            problems_.damage(
                fmt::format("{}: no message starts here; {} bytes skipped", place(start), position_ - start));
        }
        return std::nullopt;
    }
    const auto end = boundary_near(*frame);
    if (!end) return salvage(*frame);
    if (*end != frame->end) {
        problems_.warn(fmt::format("{}: the message's length is given as {} but is {}; recovered", place(frame->start),
                                   frame->end - frame->start, *end - frame->start));
    }
    position_ = *end;
    return cut_out(frame->start, *end);
}

std::optional<MessageReader::Frame> MessageReader::frame_at(std::uint64_t offset) {
    std::string_view head = look(offset, frame_probe);
    if (type_ != MessageType::rnews) {
        const auto length = core::read_record<Be32>(head);
        if (!length) return std::nullopt;
        const std::uint64_t start = offset + sizeof(Be32);
        const Frame frame{start, start + length->value()};
        head = head.substr(sizeof(Be32), length->value());
        const bool is_believable = frame.end <= size_ + 1 || length->value() <= limits_.message_bytes;
        if (!is_believable || !(starts_with_field(head) || head.starts_with(envelope_mark))) return std::nullopt;
        return frame;
    }
    if (!head.starts_with(rnews_mark)) return std::nullopt;
    head = core::trim(core::take_until(head, '\n').substr(rnews_mark.size()));
    const auto count = core::parse_number<std::uint32_t>(core::take_word(head));
    if (!count) return std::nullopt;
    const std::uint64_t start = std::min(find("\n", offset) + 1, size_);
    return Frame{start, start + *count};
}

bool MessageReader::is_boundary(std::uint64_t offset) {
    return offset <= size_ && (offset >= padding_start_ || frame_at(offset));
}

bool MessageReader::is_followed_by_boundary(std::uint64_t offset) {
    if (offset >= padding_start_) return offset <= size_;
    const auto frame = frame_at(offset);
    return frame && (is_boundary(frame->end) || is_boundary(frame->end - 1));
}

std::optional<std::uint64_t> MessageReader::boundary_near(const Frame& frame) {
    const std::uint64_t end = frame.end;
    // One byte too far, "\0\0\1\x80From:" still looks like a length and a field. The NUL before it gives it away.
    if (type_ != MessageType::rnews && end < padding_start_ && look(end - 1, 1) == std::string_view("\0", 1) &&
        !is_followed_by_boundary(end) && is_boundary(end - 1)) {
        return end - 1;
    }
    if (is_boundary(end)) return end;
    if (end > frame.start && is_boundary(end - 1)) return end - 1;
    if (is_boundary(end + 1) && (end + 1 < padding_start_ || look(end, 1) == "\n")) return end + 1;
    return std::nullopt;
}

std::uint64_t MessageReader::next_boundary(std::uint64_t from) {
    const std::string_view lead = type_ == MessageType::rnews ? rnews_mark : std::string_view("\0", 1);
    for (from = find(lead, from); from < padding_start_; from = find(lead, from + 1)) {
        // The rest of a damaged word can pass for the name of a field, but it does not begin with a capital.
        const std::string_view first = look(from + sizeof(Be32), 1);
        const bool may_be_field = first == core::upper(first);
        if (type_ == MessageType::rnews ? is_boundary(from) : may_be_field && is_followed_by_boundary(from))
            return from;
    }
    return size_;
}

// The count leads to no message. Either it is wrong, or what follows is damaged, or the file was cut.
std::optional<RawMessage> MessageReader::salvage(const Frame& frame) {
    position_ = next_boundary(frame.start);
    const std::uint64_t claimed = frame.end - frame.start;
    const std::uint64_t found = position_ - frame.start;
    if (found > claimed && (is_damaged_frame(frame.end) || has_all_its_lines(cut_out(frame.start, frame.end).text))) {
        position_ = frame.end;
        return cut_out(frame.start, frame.end);
    }
    // A count made before or after line ends were converted is out by one for each line.
    if (found / 2 <= claimed) {
        RawMessage message = cut_out(frame.start, position_);
        const auto lines = static_cast<std::uint64_t>(std::ranges::count(message.text, '\n'));
        const bool has_crs = message.text.ends_with("\r\n");
        if (message.text.ends_with('\n') && (has_crs ? found == claimed + lines : claimed == found + lines)) {
            problems_.warn(fmt::format("{}: the message's length is given as {} but is {}; recovered",
                                       place(frame.start), claimed, found));
            return message;
        }
    }
    problems_.damage(found < claimed
                         ? fmt::format("{}: the message is cut off after {} of {} bytes; ask the sender for it again",
                                       place(frame.start), found, claimed)
                         : fmt::format("{}: the message's length is given as {}, but no message follows for {} bytes; "
                                       "ask the sender for it again",
                                       place(frame.start), claimed, found));
    return std::nullopt;
}

// Whether a message begins here, though its count is cut off or cannot be read.
bool MessageReader::is_damaged_frame(std::uint64_t offset) {
    constexpr std::size_t longest_start = sizeof(Be32) + 16;
    if (look(offset - 1, 1) != "\n") return false;
    const std::string_view head = look(offset, longest_start + 1);
    if (type_ == MessageType::rnews) return head.starts_with(rnews_mark) || rnews_mark.starts_with(head);
    return head.size() <= longest_start && head.starts_with('\0');
}

// The file's size if there is none.
std::uint64_t MessageReader::find(std::string_view needle, std::uint64_t from) {
    for (; from < size_; from += search_step) {
        const std::size_t at = look(from, search_step + needle.size() - 1).find(needle);
        if (at != std::string_view::npos) return from + at;
    }
    return size_;
}

std::string_view MessageReader::look(std::uint64_t offset, std::size_t count) {
    cursor_.seek(offset);
    return cursor_.peek(count);
}

RawMessage MessageReader::cut_out(std::uint64_t start, std::uint64_t end) {
    if (end - start > limits_.message_bytes) {
        core::throw_limit(place(start) + ": the message", "message_bytes", limits_.message_bytes);
    }
    return {start, end, std::string(look(start, end - start))};
}

std::string MessageReader::place(std::uint64_t offset) const {
    return fmt::format("{}, offset {}", name_, offset);
}

}  // namespace soup
