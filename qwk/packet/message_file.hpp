// Walks the records of MESSAGES.DAT or BBSID.MSG. After damage it finds the next header at any byte and goes on. A
// message that borders on damage is given only if its text has a proper end.
#pragma once

#include "core/archive/archive_reader.hpp"
#include "qwk/message/header.hpp"
#include "qwk/packet/net_status.hpp"

namespace qwk {

struct RawMessage {
    std::uint64_t offset = 0;
    Header header;
    std::string_view text;  // with its padding; valid until the next call
};

class MessageFile {
public:
    // Only a QWK may end in net-status blocks.
    MessageFile(const core::Member& member, bool is_reply, const core::Limits& limits, core::Problems& problems);

    [[nodiscard]] const std::string& first_record() const { return first_record_; }
    // Throws BadInput past `limits.message_bytes`.
    std::optional<RawMessage> next();
    // Known once `next` has given null.
    [[nodiscard]] const NetStatus& net_status() const { return net_status_; }
    [[nodiscard]] std::uint64_t offset() const { return cursor_.offset(); }

private:
    std::optional<RawMessage> take_message(const Header& header, std::uint32_t blocks);
    bool is_whole_before_gap(std::uint64_t start, std::uint64_t size);
    void skip_damaged_message(const Header& header);
    void skip_between_messages();
    void read_ending(std::uint64_t start);
    void take_closing_flags(std::uint64_t start);
    // Stops at the first header before `end`, else at `end`.
    bool seek_header(std::uint64_t end);
    bool is_padding(std::uint64_t start, std::uint64_t end);

    std::string name_;
    core::Bytes bytes_;
    core::Cursor cursor_;
    bool is_reply_;
    std::uint64_t longest_text_;
    core::Problems& problems_;
    std::string first_record_;
    NetStatus net_status_;
    std::uint64_t search_from_ = 0;  // no header before this offset is believed
    bool has_hole_ = false;          // why `take_message` last refused one
};

}  // namespace qwk
