// Writes a message packet or a reply packet. Messages may come in any order of areas; they wait in scratch files.
#pragma once

#include <utility>

#include "core/archive/archive_writer.hpp"
#include "soup/packet/packet_reader.hpp"

namespace soup {

class PacketWriter {
public:
    enum class Slot : std::size_t {};

    PacketWriter(Listing listing, const core::Path& scratch) : listing_(listing), messages_(scratch), index_(scratch) {}

    // An area is listed even if it gets no message: a reader can post only where the packet lists an area.
    Slot add_area(Area area);
    void add(Slot slot, std::string_view article);
    // Only its overview line, so the area needs index type c or C. One with nothing else is listed as type i.
    void add_summary(Slot slot, std::string_view article, std::string_view selector);

    // The bytes so far, before compression.
    [[nodiscard]] std::uint64_t size() const { return messages_.size() + index_.size(); }

    // Adds AREAS or REPLIES and the files that it names.
    void write_to(core::ArchiveWriter& archive);

private:
    // The stretches of a spool that make up one member.
    struct Stretches {
        std::vector<std::pair<std::uint64_t, std::uint64_t>> list;  // start and end
        std::uint64_t size = 0;

        void add(std::uint64_t start, std::uint64_t end);
        void copy(const core::Bytes& from, core::Sink& to) const;
    };
    struct Files {
        Area area;
        Stretches messages;
        Stretches index;
        std::uint64_t count = 0;
    };

    [[nodiscard]] std::string prefix(std::size_t number) const;

    Listing listing_;
    core::Buffer messages_;
    core::Buffer index_;
    std::vector<Files> areas_;
};

}  // namespace soup
