// The headers of ARC, ARJ, LHA, RAR and 7z archives, as far as they say where members lie and how to check them.
#pragma once

#include <cstddef>

#include "core/layout.hpp"

namespace core {

inline constexpr std::uint8_t arc_mark = 0x1A;

enum class ArcMethod : std::uint8_t { end, old_stored, stored, packed, squeezed, last_known = 11 };

// The method `old_stored` lacks the last field.
struct ArcHeader {
    std::uint8_t mark;
    ArcMethod method;
    Chars<13> name;
    Le32 packed_size;
    Le16 date, time, crc;
    Le32 size;
};

inline constexpr std::uint16_t arj_mark = 0xEA60;

// Opens the recovery data that "arj -hk" puts after the end.
inline constexpr std::string_view arj_recovery_mark = "PSigx";

enum class ArjType : std::uint8_t { binary, text, archive, folder };

struct ArjHeader {
    Le16 mark;
    Le16 header_size;  // from the next field to the end of the comment; 0 ends the archive
    std::uint8_t fixed_size, version, min_version, host, flags, method;
    ArjType type;
    std::uint8_t reserved;
    Le32 modified, packed_size, size, crc;
};
inline constexpr std::size_t arj_lead_size = offsetof(ArjHeader, fixed_size);

// At levels 0 and 1 the name's size, the name and a CRC follow. At level 2 the CRC follows, and the name is in an
// extension.
struct LhaHeader {
    Le16 header_size;  // at levels 0 and 1, only its first byte, which counts from the method on
    Chars<5> method;   // "-lh5-"
    Le32 packed_size;  // at level 1, with the extensions
    Le32 size, modified;
    std::uint8_t attributes, level;
};

enum class RarType : std::uint8_t { archive = 0x73, file = 0x74, end = 0x7B };

struct RarBlock {
    Le16 header_crc;
    RarType type;
    Le16 flags, header_size;
};

struct RarFile {
    RarBlock block;
    Le32 packed_size;  // in every block that has data
    Le32 size;
    std::uint8_t host;
    Le32 crc, modified;
    std::uint8_t min_version, method;
    Le16 name_size;
    Le32 attributes;
};

struct SevenZipStart {
    Chars<8> signature;
    Le32 crc;  // of the other three
    Little<std::uint64_t> directory_offset, directory_size;
    Le32 directory_crc;
};

}  // namespace core
