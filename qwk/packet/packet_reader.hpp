// Reads a QWK or a REP one message at a time, with the extensions of every dialect.
#pragma once

#include <functional>
#include <set>

#include "core/mail/message.hpp"
#include "qwk/message/sections.hpp"
#include "qwk/packet/attachments.hpp"
#include "qwk/packet/control_files.hpp"
#include "qwk/packet/message_file.hpp"

namespace qwk {

enum class PacketKind : std::uint8_t { qwk, rep };

// Null if it is neither. A bare message file is known by its records, whatever its name.
std::optional<PacketKind> packet_kind(const core::Contents& contents);

struct ReadOptions {
    core::Charset charset = core::Charset::cp437;  // of text that is not marked as UTF-8
    char line_end = pi;
    bool is_from_network = true;  // false for a person's reader, whose @ lines are text
    bool zero_is_netmail = true;
    // Besides those in CONTROL.DAT. Tells a high byte of 0x20 from the space that old doors put there.
    std::function<bool(core::Conference)> is_known;
    core::Conference netmail{};  // a netmail conference besides 0
};

struct Entry {
    core::Message message;  // its route is as on the wire, without the packet's writer
    core::Conference conference{};
    std::uint32_t number = 0;  // none in a REP
    std::uint32_t reference = 0;
    std::uint64_t offset = 0;
    bool is_netmail = false;    // then `message.to.address` is the way onward
    bool is_for_sysop = false;  // a comment to the sysop, whatever its conference and addressee
    std::vector<Enclosure> enclosures;
};

class PacketReader {
public:
    // `contents` and `problems` outlive it. Throws BadInput if this is no packet.
    PacketReader(const core::Contents& contents, ReadOptions options, const core::Limits& limits,
                 core::Problems& problems);

    [[nodiscard]] PacketKind kind() const { return kind_; }
    // The hub that a REP is for or a QWK from, in upper-case UTF-8. Empty for a QWK without CONTROL.DAT.
    // For a REP it is the whole first record, which some programs fill with something else.
    [[nodiscard]] std::string hub_id() const;
    [[nodiscard]] const std::optional<ControlDat>& control() const { return control_; }
    // Walks the whole message file.
    [[nodiscard]] NetStatus read_net_status() const;
    // Walks it too. False if no message is addressed to a door.
    [[nodiscard]] bool may_hold_commands() const;
    // After the last message: the members that are no part of the format, and that no message has enclosed.
    [[nodiscard]] std::vector<const core::Member*> extra_files() const;

    // Passes over killed messages. Throws BadInput past a limit.
    std::optional<Entry> next();

    // How much of the message file has been read, and its size.
    [[nodiscard]] std::uint64_t offset() const { return file_.offset(); }
    [[nodiscard]] std::uint64_t size() const { return member_.bytes.size(); }

private:
    [[nodiscard]] core::Conference conference_of(const Header& header) const;
    const Section* section_of(SectionFile& file, const Entry& entry);
    void report_unused_sections();
    void read_header(const Header& header, bool has_full_date, Entry& entry);
    void read_post(const RawMessage& raw, Entry& entry);
    bool read_poll_or_vote(const Header& header, Entry& entry);

    const core::Contents& contents_;
    ReadOptions options_;
    core::Limits limits_;
    core::Problems& problems_;
    PacketKind kind_;
    core::Member member_;
    std::optional<ControlDat> control_;
    std::vector<core::Conference> listed_;
    MessageFile file_;
    SectionFile headers_;
    SectionFile votes_;
    EnclosureList enclosures_;
    std::set<std::string> enclosed_;  // in lower case
    std::uint64_t place_ = 0;
    bool is_finished_ = false;
};

}  // namespace qwk
