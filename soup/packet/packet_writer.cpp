#include "soup/packet/packet_writer.hpp"

#include <fmt/format.h>

#include "soup/packet/message_writer.hpp"

namespace soup {

void PacketWriter::Stretches::add(std::uint64_t start, std::uint64_t end) {
    size += end - start;
    if (!list.empty() && list.back().second == start) {
        list.back().second = end;
    } else if (start != end) {
        list.emplace_back(start, end);
    }
}

void PacketWriter::Stretches::copy(const core::Bytes& from, core::Sink& to) const {
    for (const auto& [start, end] : list) to.copy(from.slice(start, end - start));
}

PacketWriter::Slot PacketWriter::add_area(Area area) {
    areas_.push_back({std::move(area)});
    return Slot{areas_.size() - 1};
}

void PacketWriter::add(Slot slot, std::string_view article) {
    Files& files = areas_.at(static_cast<std::size_t>(slot));
    const Encoding& encoding = files.area.encoding;
    ++files.count;

    const std::uint64_t message_start = messages_.size();
    const Framed framed = write_message(messages_, encoding.messages, article);
    const std::uint64_t offset = files.messages.size + framed.offset;
    files.messages.add(message_start, messages_.size());

    const std::uint64_t index_start = index_.size();
    if (encoding.index == IndexType::offsets) {
        index_.write(core::record_bytes(
            OffsetRecord{Be32(static_cast<std::uint32_t>(offset)), Be32(static_cast<std::uint32_t>(framed.bytes))}));
    } else if (is_overview(encoding.index)) {
        Overview overview = Overview::of(article, encoding.index);
        overview.offset = offset;
        overview.bytes = framed.bytes;
        index_.write(overview.str(encoding.index));
    }
    files.index.add(index_start, index_.size());
}

void PacketWriter::add_summary(Slot slot, std::string_view article, std::string_view selector) {
    Files& files = areas_.at(static_cast<std::size_t>(slot));
    ++files.count;
    Overview overview = Overview::of(article, files.area.encoding.index);
    overview.selector = selector;
    const std::uint64_t start = index_.size();
    index_.write(overview.str(files.area.encoding.index));
    files.index.add(start, index_.size());
}

void PacketWriter::write_to(core::ArchiveWriter& archive) {
    for (Files& files : areas_) {
        if (files.count > 0 && files.messages.size == 0) files.area.encoding.messages = MessageType::index_only;
    }
    archive.begin(file_name(listing_));
    for (std::size_t i = 0; i < areas_.size(); ++i) {
        const Area& area = areas_[i].area;
        AreaLine line{prefix(i), area.name, area.encoding.str(), area.description};
        if (listing_ == Listing::areas) line.count = areas_[i].count;
        // MultiMail takes an area of type i for private mail unless it is told the kind.
        if (area.encoding.messages == MessageType::index_only) line.letters = area.encoding.str_with_kind();
        archive.write(line.str());
    }
    const core::Bytes messages = messages_.take();
    const core::Bytes index = index_.take();
    for (std::size_t i = 0; i < areas_.size(); ++i) {
        const Files& files = areas_[i];
        if (files.area.encoding.messages != MessageType::index_only) {
            archive.begin(prefix(i) + ".MSG");
            files.messages.copy(messages, archive);
        }
        if (files.area.encoding.index != IndexType::none) {
            archive.begin(prefix(i) + ".IDX");
            files.index.copy(index, archive);
        }
    }
}

std::string PacketWriter::prefix(std::size_t number) const {
    return fmt::format("{}{:07}", listing_ == Listing::replies ? "R" : "", number);
}

}  // namespace soup
