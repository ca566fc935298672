#include "core/archive/directory.hpp"

#include <boost/crc.hpp>

#include "core/archive/old_layouts.hpp"
#include "core/archive/zip_layout.hpp"
#include "core/error.hpp"
#include "core/text/ascii.hpp"
#include "core/text/charset.hpp"

namespace core {
namespace {

using namespace std::string_view_literals;
using MemberType = ListedMember::Type;

// Each `read_` function leaves the directory cut off unless it comes to the archive's end.
class DirectoryReader {
public:
    DirectoryReader(const Bytes& archive, const Limits& limits) : archive_(archive), cursor_(archive), limits_(limits) {
        directory_.end = archive.size();
    }

    Directory take() { return std::move(directory_); }

    void read_zip(bool is_in_program) {
        constexpr std::uint64_t max_tail = sizeof(ZipEnd) + 0xFFFF + 1024;  // the longest comment, and padding
        const std::uint64_t tail_at = archive_.size() - std::min(archive_.size(), max_tail);
        const std::string tail = archive_.read(tail_at, max_tail);
        const std::size_t at = tail.rfind("PK\5\6", tail.size() - std::min(tail.size(), sizeof(ZipEnd)));
        if (at == std::string::npos) return;
        const auto end = read_record<ZipEnd>(std::string_view(tail).substr(at));
        // An end record with more of an archive behind it belongs to a stored archive within.
        if (!end || tail.find("PK\3\4", at) != std::string::npos || tail.find("PK\1\2", at) != std::string::npos)
            return;

        // ZIP64 keeps its directory elsewhere, and has none of the old methods.
        const std::uint64_t end_at = tail_at + at;
        cursor_.seek(end_at - std::min<std::uint64_t>(end_at, end->directory_size));
        const std::uint64_t directory_at = cursor_.offset();
        while (cursor_.offset() < end_at && read_zip_entry()) {
        }
        constexpr std::uint64_t spanning_mark_size = 4;
        if (!is_in_program && cursor_.offset() == end_at && directory_at > end->directory_offset + spanning_mark_size)
            directory_.stray_bytes = directory_at - end->directory_offset;
        // So little before it is the header of an outer archive, which stops after a ZIP that it stores.
        constexpr std::uint64_t shortest_archive = 128;
        if (directory_.stray_bytes > 0 && directory_.stray_bytes < shortest_archive) return;
        cursor_.seek(end_at + sizeof(ZipEnd) + end->comment_size);
        finish(Completeness::whole);
    }

    void read_arc() {
        directory_.needs_helper = true;
        while (cursor_.peek(2) != "\x1A\0"sv) {
            const auto header = read_record<ArcHeader>(cursor_.peek(sizeof(ArcHeader)));
            if (!header || header->mark != arc_mark) return;
            const bool is_short = header->method == ArcMethod::old_stored;
            add({std::string(header->name.before_nul()), is_short ? header->packed_size : header->size, header->crc});
            if (!pass(sizeof(ArcHeader) - (is_short ? sizeof(Le32) : 0) + header->packed_size)) return;
        }
        cursor_.skip(2);
        finish(Completeness::whole);
    }

    void read_arj() {
        directory_.needs_helper = true;
        while (cursor_.peek(arj_lead_size) != "\x60\xEA\0\0"sv) {
            const auto header = read_record<ArjHeader>(cursor_.peek(sizeof(ArjHeader)));
            if (!header || header->mark != arj_mark) return;
            cursor_.skip(arj_lead_size);
            std::string_view fields = cursor_.take(header->header_size);
            fields.remove_prefix(std::min<std::size_t>(header->fixed_size, fields.size()));
            const std::string name(take_until(fields, '\0'));
            cursor_.skip(sizeof(Le32));
            while (const std::uint16_t extension = take_word16()) cursor_.skip(extension + sizeof(Le32));
            if (header->type == ArjType::archive) continue;
            add({name, header->size, header->crc,
                 header->type < ArjType::archive   ? MemberType::file
                 : header->type == ArjType::folder ? MemberType::folder
                                                   : MemberType::other});
            if (!pass(header->packed_size)) return;
        }
        cursor_.skip(arj_lead_size);
        finish(Completeness::whole);
        if (cursor_.peek(arj_recovery_mark.size()) == arj_recovery_mark) directory_.stray_bytes = 0;
    }

    void read_lha() {
        while (cursor_.peek(1) != "\0"sv) {
            const std::uint64_t start = cursor_.offset();
            if (!cursor_.at_end() && is_padding_from(start)) return finish(Completeness::unknown);
            const auto header = read_record<LhaHeader>(cursor_.take(sizeof(LhaHeader)));
            if (!header || !header->method.all().starts_with("-l")) return;
            if (header->level > 2) return give_up();
            ListedMember member{.size = header->size};
            if (header->level < 2) member.path = cursor_.take(take_byte());
            member.crc = take_word16();
            if (header->level == 2) member.path = take_lha_name();
            if (header->method.all() == "-lhd-") member.type = MemberType::folder;
            directory_.needs_helper |=
                !iequals_any(header->method.all(), {"-lh0-", "-lh5-", "-lh6-", "-lh7-", "-lhd-", "-lz4-"});
            directory_.needs_helper |= !is_utf8(member.path);  // libarchive stops at such a name
            add(std::move(member));
            cursor_.seek(start);
            const std::uint64_t header_size =
                header->level == 2 ? std::size_t{header->header_size} : (header->header_size & 0xFFU) + sizeof(Le16);
            if (!pass(header_size + header->packed_size)) return;
        }
        cursor_.skip(1);
        finish(Completeness::whole);
    }

    void read_rar() {
        constexpr std::uint16_t has_data = 0x8000, has_encrypted_headers = 0x80;
        constexpr RarType first_type{0x72};
        // Only version 3 and later write a closing block, and they can be told not to.
        while (cursor_.offset() == 0 || !is_padding_from(cursor_.offset())) {
            const std::string header(cursor_.peek(sizeof(RarFile)));
            const auto block = read_record<RarBlock>(header);
            if (!block || block->header_size < sizeof(RarBlock) || block->type < first_type ||
                block->type > RarType::end)
                return;
            if (block->type == RarType::archive && (block->flags & has_encrypted_headers) != 0) return give_up();
            if (block->type == RarType::file && !read_rar_file(header)) return;
            const auto data_size = read_record<Le32>(std::string_view(header).substr(sizeof(RarBlock)));
            if (!pass(std::uint64_t{block->header_size} +
                      ((block->flags & has_data) != 0 ? data_size.value_or(0) : Le32{})))
                return;
            if (block->type == RarType::end) return finish(Completeness::whole);
        }
        if (!directory_.members.empty()) finish(Completeness::unknown);
    }

    void read_rar5() {
        constexpr std::uint64_t mark_size = 8, end_type = 5, has_extra = 1, has_data = 2, encrypted_type = 4;
        for (cursor_.skip(mark_size); pass(sizeof(Le32));) {
            const std::uint64_t header_size = take_rar5_number(), start = cursor_.offset();
            const std::uint64_t type = take_rar5_number(), flags = take_rar5_number();
            if (type == encrypted_type) return give_up();
            if ((flags & has_extra) != 0) take_rar5_number();
            const std::uint64_t data_size = (flags & has_data) != 0 ? take_rar5_number() : 0;
            cursor_.seek(start);
            if (header_size == 0 || !pass(header_size) || !pass(data_size)) return;
            if (type == end_type) return finish(Completeness::whole);
        }
    }

    // The start is written last, and the directory is at the end.
    void read_seven_zip() {
        const std::string bytes(cursor_.take(sizeof(SevenZipStart)));
        const auto start = read_record<SevenZipStart>(bytes);
        if (!start) return;
        boost::crc_32_type crc;
        const std::string_view checked = std::string_view(bytes).substr(offsetof(SevenZipStart, directory_offset));
        crc.process_bytes(checked.data(), checked.size());
        if (crc.checksum() == start->crc && pass(start->directory_offset) && pass(start->directory_size))
            finish(Completeness::whole);
    }

    // Its end is zeros, and so is the rest of a file whose space was reserved before it was written.
    void read_tar() {
        struct Header {
            Chars<124> before;
            Chars<12> size;
            Chars<376> after;
        };
        while (const auto header = read_record<Header>(cursor_.take(sizeof(Header)))) {
            if (record_bytes(*header).find_first_not_of('\0') == std::string_view::npos)
                return finish(Completeness::unknown);
            const auto size = parse_number<std::uint64_t>(trim(header->size.all()), 8);
            if (!size || !pass((*size + sizeof(Header) - 1) / sizeof(Header) * sizeof(Header))) return;
        }
    }

    // For a structure that we cannot follow.
    void give_up() { directory_.completeness = Completeness::unknown; }

private:
    bool read_zip_entry() {
        const auto entry = read_record<ZipDirectoryEntry>(cursor_.peek(sizeof(ZipDirectoryEntry)));
        if (!entry || entry->mark != ZipDirectoryEntry{}.mark) return false;
        cursor_.skip(sizeof(ZipDirectoryEntry));
        const std::string name(cursor_.take(entry->facts.name_size));
        add({name, entry->facts.size, entry->facts.crc, name.ends_with('/') ? MemberType::folder : MemberType::file});
        constexpr std::uint16_t deflate64 = 9;
        const std::uint16_t method = entry->facts.method;
        directory_.needs_helper |= method > 0 && method <= deflate64 && method != zip_deflated;
        return pass(std::uint64_t{entry->facts.extra_size} + entry->comment_size);
    }

    // The cursor is at the host's byte, which the extensions follow.
    std::string take_lha_name() {
        constexpr char name_type = 1;
        cursor_.skip(1);
        for (std::uint16_t size = take_word16(); size > sizeof(Le16); size = take_word16()) {
            const std::string_view extension = cursor_.take(size - sizeof(Le16));
            if (extension.starts_with(name_type)) return std::string(extension.substr(1));
        }
        return "unnamed";
    }

    bool read_rar_file(std::string_view header) {
        constexpr std::uint16_t solid = 0x10, folder = 0xE0;
        constexpr std::uint8_t stored = 0x30, version_3 = 29, unix_host = 3;
        constexpr std::uint32_t unix_type = 0170000, unix_link = 0120000;
        const auto file = read_record<RarFile>(header);
        if (!file) return false;
        const std::string name = archive_.read(cursor_.offset() + sizeof(RarFile), file->name_size);
        const bool is_link = file->host == unix_host && (file->attributes & unix_type) == unix_link;
        // A Unicode spelling may follow a NUL.
        add({name.substr(0, name.find('\0')), file->size, file->crc,
             (file->block.flags & folder) == folder ? MemberType::folder
             : is_link                              ? MemberType::other
                                                    : MemberType::file});
        directory_.needs_helper |=
            (file->method != stored && file->min_version < version_3) || (file->block.flags & solid) != 0;
        return true;
    }

    // Seven bits a byte, lowest first; the top bit says that more follow.
    std::uint64_t take_rar5_number() {
        std::uint64_t number = 0;
        for (unsigned shift = 0; shift < 64; shift += 7) {
            const std::uint8_t byte = take_byte();
            number |= std::uint64_t{byte & 0x7FU} << shift;
            if (byte < 0x80) break;
        }
        return number;
    }

    // These two give 0 at the end.
    std::uint8_t take_byte() { return read_record<std::uint8_t>(cursor_.take(1)).value_or(0); }
    std::uint16_t take_word16() { return read_record<Le16>(cursor_.take(sizeof(Le16))).value_or(0); }

    bool pass(std::uint64_t count) {
        if (count > cursor_.remaining()) return false;
        cursor_.skip(count);
        return true;
    }

    void add(ListedMember member) {
        if (directory_.members.size() == limits_.members)
            throw_limit("the number of members", "members", limits_.members);
        directory_.members.push_back(std::move(member));
    }

    // XMODEM and CP/M fill a file's last block with Ctrl-Z or NUL.
    [[nodiscard]] bool is_padding_from(std::uint64_t offset) const {
        constexpr std::size_t step = 1024;
        for (; offset < archive_.size(); offset += step) {
            if (archive_.read(offset, step).find_first_not_of("\x1A\0"sv) != std::string::npos) return false;
        }
        return true;
    }

    // Some boards add a few lines of text to each file that they send. No member's header is plain text.
    bool only_an_advert_remains() {
        constexpr std::size_t longest = 2048;
        if (cursor_.remaining() > longest) return false;
        const std::string_view rest = cursor_.peek(longest);
        return std::ranges::all_of(rest.substr(0, rest.find_last_not_of("\x1A\0"sv) + 1), [](char c) {
            return static_cast<unsigned char>(c) >= ' ' || "\t\r\n\x1B"sv.find(c) != std::string_view::npos;
        });
    }

    void finish(Completeness completeness) {
        directory_.completeness = completeness;
        directory_.end = cursor_.offset();
        if (!is_padding_from(cursor_.offset()) && !only_an_advert_remains())
            directory_.stray_bytes += cursor_.remaining();
    }

    const Bytes& archive_;
    Cursor cursor_;
    const Limits& limits_;
    Directory directory_;
};

}  // namespace

Directory read_directory(ArchiveKind kind, const Bytes& archive, const Limits& limits) {
    DirectoryReader reader(archive, limits);
    switch (kind) {
        case ArchiveKind::zip:
        case ArchiveKind::program:
            reader.read_zip(kind == ArchiveKind::program);
            break;
        case ArchiveKind::lha:
            reader.read_lha();
            break;
        case ArchiveKind::rar:
            reader.read_rar();
            break;
        case ArchiveKind::rar5:
            reader.read_rar5();
            break;
        case ArchiveKind::seven_zip:
            reader.read_seven_zip();
            break;
        case ArchiveKind::arc:
            reader.read_arc();
            break;
        case ArchiveKind::arj:
            reader.read_arj();
            break;
        case ArchiveKind::tar:
            reader.read_tar();
            break;
        default:
            reader.give_up();
    }
    return reader.take();
}

}  // namespace core
