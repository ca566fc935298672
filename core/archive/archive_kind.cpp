#include "core/archive/archive_kind.hpp"

#include <array>

#include "core/archive/old_layouts.hpp"
#include "core/text/ascii.hpp"

namespace core {
namespace {

using namespace std::string_view_literals;

// A Fido packet begins with a node number, which can be any two bytes. Its version, 2, gives it away.
bool has_fido_version(std::string_view start) {
    constexpr std::size_t version_offset = 18;
    return start.size() > version_offset && start.substr(version_offset).starts_with("\2\0"sv);
}

// An archive that was meant to span disks, but fitted on one, has four more bytes in front.
bool is_zip(std::string_view start) {
    if (start.starts_with("PK00") || start.starts_with("PK\7\x08")) start.remove_prefix(4);
    return start.starts_with("PK\3\4") || start.starts_with("PK\5\6");
}

bool is_lha(std::string_view start) {
    return start.size() > 6 && (start.substr(2, 3) == "-lh" || start.substr(2, 3) == "-lz") && start[6] == '-';
}

bool is_arc(std::string_view start) {
    const auto header = read_record<ArcHeader>(start);
    if (!header || header->mark != arc_mark || header->method == ArcMethod::end ||
        header->method > ArcMethod::last_known || has_fido_version(start))
        return false;
    const std::string_view name = header->name.before_nul();
    return !name.empty() && name.size() < 13 && one_line(name) == name;
}

bool is_arj(std::string_view start) {
    const auto header = read_record<ArjHeader>(start);
    return header && header->mark == arj_mark && header->header_size <= 2600 && header->type == ArjType::archive &&
           header->fixed_size >= 30 && header->fixed_size < header->header_size;
}

// A tar header holds the sum of its own bytes, with those of the sum counted as spaces.
bool is_tar(std::string_view start) {
    struct Header {
        Chars<148> before;
        Chars<8> sum;
        Chars<356> after;
    };
    const auto header = read_record<Header>(start);
    if (!header) return false;
    unsigned sum = 0;
    for (const std::string_view part : {header->before.all(), "        "sv, header->after.all()}) {
        for (const char byte : part) sum += static_cast<unsigned char>(byte);
    }
    return parse_number<unsigned>(trim(header->sum.before_nul()), 8) == sum;
}

// A bare REP begins with a hub's ID, which may be MZBBS.
bool is_program(std::string_view start) {
    struct Header {
        Chars<2> mark;
        Le16 last_page_size, pages;
    };
    constexpr unsigned page_size = 512;
    const auto header = read_record<Header>(start);
    return header && header->mark.all() == "MZ" && header->last_page_size < page_size && header->pages > 0 &&
           !has_fido_version(start);
}

bool is_bzip2(std::string_view start) {
    return start.starts_with("BZh") && start.size() > 10 && start.substr(4, 6) == "1AY&SY";
}

struct Signature {
    std::string_view name;
    std::size_t offset = 0;
    std::string_view bytes;
    bool (*test)(std::string_view) = nullptr;  // in place of `bytes`
};

// In the order of ArchiveKind.
constexpr std::array<Signature, static_cast<std::size_t>(ArchiveKind::zstd) + 1> signatures{{
    {},
    {.name = "ZIP", .test = is_zip},
    {.name = "LHA", .test = is_lha},
    {"RAR", 0, "Rar!\x1A\7\0"sv},
    {"RAR", 0, "Rar!\x1A\7\1\0"sv},
    {"7z", 0, "7z\xBC\xAF"},
    {.name = "ARC", .test = is_arc},
    {.name = "ARJ", .test = is_arj},
    {.name = "tar", .test = is_tar},
    {"gzip", 0, "\x1F\x8B\x08"},
    {"compress", 0, "\x1F\x9D"},
    {.name = "bzip2", .test = is_bzip2},
    {"xz", 0, "\xFD\x37zXZ\0"sv},
    {.name = "self-extracting", .test = is_program},
    {"ZOO", 20, "\xDC\xA7\xC4\xFD"},
    {"CAB", 0, "MSCF\0\0\0\0"sv},
    {"ACE", 7, "**ACE**"},
    {"Zstandard", 0, "\x28\xB5\x2F\xFD"},
}};

}  // namespace

ArchiveKind archive_kind(std::string_view start) {
    for (std::size_t i = 1; i < signatures.size(); ++i) {
        const Signature& signature = signatures.at(i);
        if (signature.test != nullptr
                ? signature.test(start)
                : start.size() > signature.offset && start.substr(signature.offset).starts_with(signature.bytes))
            return static_cast<ArchiveKind>(i);
    }
    return ArchiveKind::none;
}

std::string_view to_string(ArchiveKind kind) {
    return signatures.at(static_cast<std::size_t>(kind)).name;
}

}  // namespace core
