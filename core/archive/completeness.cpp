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

std::optional<std::string> find_archive_fault(const Path& file, const Limits& limits, const Path& scratch) {
    Problems problems;
    try {
        unpack(file, "", limits, scratch, problems);
    } catch (const BadInput& error) {
        return error.what();
    }
    if (!problems.is_damaged()) return std::nullopt;
    const auto damage =
        std::ranges::find_if(problems.list(), [](const Problem& each) { return each.severity != Severity::warning; });
    return damage != problems.list().end() ? damage->text : "it is damaged";
}

}  // namespace core
