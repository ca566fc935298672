#include "core/archive/plain_zip.hpp"

#include <isa-l/igzip_lib.h>

#include "core/archive/unpacking.hpp"
#include "core/archive/zip_layout.hpp"

namespace core {
namespace {

struct PlainMember {
    std::string name;
    ZipDirectoryEntry entry;
};

bool is_plain(const ZipDirectoryEntry& entry, std::string_view name) {
    constexpr std::uint32_t unix_type = 0170000, unix_file = 0100000, encrypted = 1;
    const std::uint32_t type = entry.external_attributes >> 16U & unix_type;
    return entry.mark == ZipDirectoryEntry{}.mark && (entry.facts.flags & encrypted) == 0 &&
           (type == 0 || type == unix_file) && entry.facts.size != UINT32_MAX && !name.empty() &&
           !name.ends_with('/') && !name.ends_with('\\');
}

std::optional<std::vector<PlainMember>> list_plain_zip(const Bytes& archive, Unpacking& into) {
    if (archive.size() < sizeof(ZipEnd)) return std::nullopt;
    const std::uint64_t end_at = archive.size() - sizeof(ZipEnd);
    const ZipEnd end = read_record<ZipEnd>(archive.read(end_at, sizeof(ZipEnd))).value();
    if (end.mark != ZipEnd{}.mark || std::uint64_t{end.directory_offset} + end.directory_size != end_at)
        return std::nullopt;
    std::vector<PlainMember> members;
    for (Cursor cursor(archive.slice(end.directory_offset, end.directory_size)); !cursor.at_end();) {
        const auto entry = read_record<ZipDirectoryEntry>(cursor.take(sizeof(ZipDirectoryEntry)));
        if (!entry) return std::nullopt;
        const std::string_view name = cursor.take(entry->facts.name_size);
        if (!is_plain(*entry, name)) return std::nullopt;
        members.push_back({into.announce({std::string(name), entry->facts.size}).value(), *entry});
        cursor.skip(std::uint64_t{entry->facts.extra_size} + entry->comment_size);
    }
    if (members.size() != end.entries) return std::nullopt;
    return members;
}

class Inflater {
public:
    // False unless the data has the size and checksum that the directory gives.
    bool expand(const Bytes& packed, const ZipFacts& facts, Unpacking& into) {
        isal_inflate_init(state_.get());
        state_->crc_flag = ISAL_GZIP_NO_HDR;
        Cursor cursor(packed);
        std::uint64_t size = 0;
        while (state_->block_state != ISAL_BLOCK_FINISH) {
            if (state_->avail_in == 0) {
                const std::string_view input = cursor.take(block / 4);
                state_->next_in = reinterpret_cast<std::uint8_t*>(const_cast<char*>(input.data()));
                state_->avail_in = static_cast<std::uint32_t>(input.size());
            }
            const std::uint32_t offered = state_->avail_in;
            state_->next_out = reinterpret_cast<std::uint8_t*>(output_.get());
            state_->avail_out = block;
            if (isal_inflate(state_.get()) != ISAL_DECOMP_OK) return false;
            const std::uint32_t made = block - state_->avail_out;
            const bool is_stuck = made == 0 && state_->avail_in == offered && state_->block_state != ISAL_BLOCK_FINISH;
            if (is_stuck || (size += made) > facts.size) return false;
            into.write({output_.get(), made});
        }
        return size == facts.size && state_->crc == facts.crc;
    }

private:
    static constexpr std::uint32_t block = 256U << 10U;
    std::unique_ptr<inflate_state> state_{new inflate_state};
    std::unique_ptr<char[]> output_{new char[block]};
};

}  // namespace

std::optional<Contents> unpack_plain_zip(const Bytes& archive, const Limits& limits, const Path& scratch) {
    Unpacking into(limits, scratch);
    auto members = list_plain_zip(archive, into);
    if (!members) return std::nullopt;
    Inflater inflater;
    for (PlainMember& member : *members) {
        const ZipFacts& facts = member.entry.facts;
        const auto header = read_record<ZipLocalHeader>(archive.read(member.entry.offset, sizeof(ZipLocalHeader)));
        if (!header || header->mark != ZipLocalHeader{}.mark) return std::nullopt;
        const std::uint64_t data_at =
            member.entry.offset + sizeof(ZipLocalHeader) + header->facts.name_size + header->facts.extra_size;
        // Packers store an empty file and do not deflate it.
        const bool is_empty = facts.size == 0 && facts.packed_size == 0;
        if (!is_empty &&
            (facts.method != zip_deflated || !inflater.expand(archive.slice(data_at, facts.packed_size), facts, into)))
            return std::nullopt;
        into.keep(std::move(member.name));
    }
    return into.take();
}

}  // namespace core
