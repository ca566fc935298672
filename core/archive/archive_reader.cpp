#include "core/archive/archive_reader.hpp"

#include <fmt/format.h>
#include <boost/crc.hpp>

#include "core/archive/compressed_file.hpp"
#include "core/archive/helpers.hpp"
#include "core/archive/plain_zip.hpp"
#include "core/error.hpp"
#include "core/os/folder.hpp"
#include "core/sink.hpp"
#include "core/text/ascii.hpp"

namespace core {
namespace {

Contents list_folder(const Path& folder, const Limits& limits) {
    Contents contents{{}, true};
    const std::vector<FileInfo> files = list_files(folder);
    if (files.size() > limits.members) throw_limit("the number of members", "members", limits.members);
    for (const FileInfo& file : files) contents.members.push_back({file.name(), Bytes(File::open(file.path))});
    return contents;
}

void report_stray_bytes(ArchiveKind kind, std::uint64_t count, Problems& problems) {
    // Less than a block may be a comment, or what a transfer program filled its last block with.
    constexpr std::uint64_t block = 128;
    if (count == 0) return;
    problems.add(
        {count < block ? Severity::warning : Severity::damage,
         fmt::format("{} in the file are not part of the {} archive", counted(count, "byte"), to_string(kind))});
}

// Returns why the rest of the archive cannot be read; empty if all was.
std::string unpack_with_libarchive(ArchiveKind kind, const Bytes& archive, const Directory& directory, Unpacking& into,
                                   Problems& problems) {
    Libarchive reader(kind, archive);
    for (std::size_t index = 0; const auto member = reader.next(); ++index) {
        auto name = into.announce(*member);
        if (!name) continue;
        // libarchive does not check a member that RAR has stored.
        const bool needs_check = kind == ArchiveKind::rar;
        boost::crc_32_type crc;
        std::uint64_t size = 0;
        auto fault = reader.copy_member([&](std::string_view piece) {
            into.write(piece);
            size += piece.size();
            if (needs_check) crc.process_bytes(piece.data(), piece.size());
        });
        if (needs_check && !fault &&
            (index >= directory.members.size() || directory.members[index].crc != crc.checksum()))
            fault = "its checksum is wrong";
        if (kind == ArchiveKind::tar && !fault && size != member->size)
            fault = "it is a sparse file; ask the sender to pack without tar's -S";
        if (fault) {
            into.drop();
            problems.damage(fmt::format("the member {} cannot be read: {}", *name, *fault));
        } else {
            into.keep(std::move(*name));
        }
    }
    return reader.failure();
}

Contents unpack_archive(ArchiveKind kind, const Bytes& file, const Limits& limits, const Path& scratch,
                        Problems& problems) {
    if (kind > ArchiveKind::program)
        throw BadInput(
            fmt::format("this is a {} archive, which qwkhub cannot read; ask the sender to use ZIP", to_string(kind)));
    if (kind == ArchiveKind::zip) {
        if (auto contents = unpack_plain_zip(file, limits, scratch)) return std::move(*contents);
    }
    const Directory directory = read_directory(kind, file, limits);
    const Bytes archive = file.slice(0, directory.end);
    const bool is_cut_off = directory.completeness == Completeness::cut_off;
    report_stray_bytes(kind, directory.stray_bytes, problems);
    if (directory.needs_helper && !is_cut_off) return unpack_with_helper(kind, archive, directory, limits, scratch);

    Unpacking into(limits, scratch);
    if (kind == ArchiveKind::program && is_cut_off) {
        problems.cut_off(
            "this is a DOS or Windows program. If it is a self-extracting archive, it is cut off or is not a "
            "ZIP; ask the sender for a plain ZIP");
        return into.take();
    }
    const std::string failure =
        directory.needs_helper ? "" : unpack_with_libarchive(kind, archive, directory, into, problems);
    if (is_cut_off)
        problems.cut_off(fmt::format("the {} archive is cut off or damaged", to_string(kind)));
    else if (!failure.empty())
        problems.cut_off("the archive is damaged or cut off: " + failure);
    Contents contents = into.take();
    // A tar has no checksums, so the last member before any damage may have been spoiled by it.
    if (kind == ArchiveKind::tar && problems.is_damaged()) contents.members.clear();
    return contents;
}

}  // namespace

const Member* Contents::find(std::string_view name) const {
    for (const Member& member : members) {
        if (iequals(member.name, name)) return &member;
    }
    return nullptr;
}

Contents unpack(const Path& file, std::string_view name, const Limits& limits, const Path& scratch,
                Problems& problems) {
    if (is_folder(file)) return list_folder(file, limits);
    Bytes bytes(File::open(file));
    ArchiveKind kind = archive_kind(bytes);
    if (is_compressed_file(kind)) {
        Buffer expanded(scratch);
        if (const auto fault =
                decompress(kind, bytes, limits, [&](std::string_view piece) { expanded.write(piece); })) {
            problems.cut_off(fmt::format("the {} file is cut off or damaged: {}", to_string(kind), *fault));
            return {{}, true};
        }
        bytes = expanded.take();
        kind = archive_kind(bytes) == ArchiveKind::tar ? ArchiveKind::tar : ArchiveKind::none;
    }
    if (kind != ArchiveKind::none) return unpack_archive(kind, bytes, limits, scratch, problems);
    Unpacking(limits, scratch).check_size(bytes.size());
    return {{{std::string(name), bytes}}, false};
}

}  // namespace core
