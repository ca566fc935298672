// Tells the kind of an archive by its content. Its name proves nothing.
#pragma once

#include <cstdint>
#include <string_view>

#include "core/bytes.hpp"

namespace core {

enum class ArchiveKind : std::uint8_t {
    none,
    zip,
    lha,
    rar,  // up to version 4
    rar5,
    seven_zip,
    arc,
    arj,
    tar,
    // One compressed file, which is usually a tar.
    gzip,
    compress,
    bzip2,
    xz,
    program,  // for DOS or Windows: a self-extracting archive
    // These are known only so that an error can name them.
    zoo,
    cab,
    ace,
    zstd,
};

// How much of a file's start tells its kind.
inline constexpr std::size_t signature_size = 512;

ArchiveKind archive_kind(std::string_view start);
inline ArchiveKind archive_kind(const Bytes& bytes) {
    return archive_kind(bytes.read(0, signature_size));
}

std::string_view to_string(ArchiveKind kind);  // "ZIP", "7z"

constexpr bool is_compressed_file(ArchiveKind kind) {
    return kind >= ArchiveKind::gzip && kind <= ArchiveKind::xz;
}

}  // namespace core
