// Writes a QWK or a REP into an archive as its messages come. Only the indexes, at five bytes a message, stay in
// memory.
#pragma once

#include <map>

#include "core/archive/archive_writer.hpp"
#include "qwk/message/prepared_message.hpp"
#include "qwk/packet/control_files.hpp"
#include "qwk/packet/packet_reader.hpp"

namespace qwk {

struct Placement {
    core::Conference conference{};
    std::uint32_t number = 0;
    std::uint32_t reference = 0;
    bool is_personal = false;  // listed in PERSONAL.NDX
};

class PacketWriter {
public:
    // Of `control`, a REP needs only the ID. Net status goes to the conferences that it lists as selected or that have
    // mail.
    PacketWriter(core::ArchiveWriter& archive, PacketKind kind, Dialect dialect, ControlDat control,
                 const core::Path& scratch);

    void add(const PreparedMessage& message, const Placement& placement);
    // Encloses a file with a message of a QWK.
    void attach(const Placement& placement, const core::Attachment& attachment);

    [[nodiscard]] std::uint64_t count() const { return count_; }
    // Of the message file and the attachments so far.
    [[nodiscard]] std::uint64_t size() const { return offset_ + attached_.size(); }

    // Writes the remaining members. The caller may add others before it finishes the archive.
    void finish();

private:
    struct Attached {
        std::string member;
        std::uint64_t start = 0;
        std::uint64_t size = 0;
    };

    void list_used_conferences();
    void write_net_status();
    void write_attachments();

    core::ArchiveWriter& archive_;
    PacketKind kind_;
    Dialect dialect_;
    ControlDat control_;
    std::uint64_t offset_ = 0;
    std::uint64_t count_ = 0;
    core::Buffer headers_;
    core::Buffer votes_;
    core::Buffer attached_;
    std::vector<Attached> attachments_;
    std::string attached_list_;
    std::map<core::Conference, std::string> indexes_;  // one for each conference with mail, even if empty
    std::string personal_index_;
    std::string section_;
};

}  // namespace qwk
