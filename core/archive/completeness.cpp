#include "core/archive/completeness.hpp"

#include "core/archive/archive_reader.hpp"
#include "core/archive/compressed_file.hpp"
#include "core/archive/directory.hpp"
#include "core/error.hpp"

namespace core {

Completeness completeness_of(const Bytes& file, const Limits& limits) {
    constexpr std::uint64_t shortest_file = 32;
    const ArchiveKind kind = archive_kind(file);
    if (kind == ArchiveKind::none) return file.size() < shortest_file ? Completeness::cut_off : Completeness::unknown;
    try {
        if (!is_compressed_file(kind)) return read_directory(kind, file, limits).completeness;
        if (decompress(kind, file, limits, [](std::string_view) {})) return Completeness::cut_off;
        return kind == ArchiveKind::compress ? Completeness::unknown : Completeness::whole;
    } catch (const BadInput&) {
        return Completeness::unknown;
    }
}

Completeness verify_completeness(const Path& file, const Limits& limits, const Path& scratch) {
    const Completeness by_structure = completeness_of(Bytes(File::open(file)), limits);
    if (by_structure == Completeness::cut_off) return by_structure;
    try {
        Problems problems;
        unpack(file, "", limits, scratch, problems);
        if (!problems.is_damaged()) return by_structure;
        return problems.is_cut_off() && by_structure != Completeness::whole ? Completeness::cut_off
                                                                            : Completeness::unknown;
    } catch (const BadInput&) {
        return Completeness::unknown;
    }
}

}  // namespace core
