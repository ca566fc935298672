// Splits a message file into its messages by the file's own framing, one at a time.
//
// A wrong rnews count or binary length is put right where the start of the next message shows it, with a warning.
// Bytes that give no message, and a last message that is cut off, are noted as damage. A message over
// `limits.message_bytes` throws BadInput.
#pragma once

#include "core/archive/archive_reader.hpp"
#include "soup/packet/encoding.hpp"

namespace soup {

inline constexpr std::string_view rnews_mark = "#! rnews";
inline constexpr std::string_view mmdf_separator = "\1\1\1\1";

// "From ", with any number of '>' before it.
bool is_from_line_after_quotes(std::string_view line);

struct RawMessage {
    std::uint64_t offset = 0;  // as an index gives it
    std::uint64_t end = 0;
    std::string text;  // without a mailbox's "From " line and its escapes
};

class MessageReader {
public:
    MessageReader(const core::Member& member, MessageType type, const core::Limits& limits, core::Problems& problems);

    std::optional<RawMessage> next();

private:
    // Each of these moves on, and returns null if that gave no message.
    std::optional<RawMessage> take_counted();
    [[nodiscard]] bool has_a_hole(const RawMessage& message) const;
    std::optional<RawMessage> cut_out_last(std::uint64_t start);
    bool is_damaged_frame(std::uint64_t offset);
    std::optional<RawMessage> take_mbox();
    std::optional<RawMessage> take_mmdf();

    struct Frame {
        std::uint64_t start = 0;
        std::uint64_t end = 0;  // as its count has it
    };
    std::optional<Frame> frame_at(std::uint64_t offset);
    bool is_boundary(std::uint64_t offset);
    bool is_followed_by_boundary(std::uint64_t offset);
    std::optional<std::uint64_t> boundary_near(const Frame& frame);
    std::uint64_t next_boundary(std::uint64_t from);
    std::optional<RawMessage> salvage(const Frame& frame);

    std::uint64_t find(std::string_view needle, std::uint64_t from);
    std::string_view look(std::uint64_t offset, std::size_t count);
    RawMessage cut_out(std::uint64_t start, std::uint64_t end);
    [[nodiscard]] std::string place(std::uint64_t offset) const;

    std::string name_;
    core::Cursor cursor_;
    std::uint64_t size_;
    std::uint64_t padding_start_;  // from here on there is only white space, NUL and Ctrl-Z
    std::uint64_t position_ = 0;
    MessageType type_;
    const core::Limits& limits_;
    core::Problems& problems_;
};

}  // namespace soup
