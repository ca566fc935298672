// The lists by which Fido networks and other tossers name their areas: *.NA and AREAS.BBS.
#pragma once

#include "core/mail/address.hpp"

namespace hub {

enum class ListFormat : std::uint8_t { na, areas_bbs };

struct ListedArea {
    core::AreaTag tag;
    std::string title;  // UTF-8; may be empty
    std::vector<core::FidoAddress> links;
};

struct AreaList {
    ListFormat format = ListFormat::na;
    std::vector<ListedArea> areas;  // in the file's order, each tag once
};

struct ListOptions {
    std::string file_name;
    std::optional<ListFormat> format;  // none: detect it, and refuse a list of file echoes
    core::FidoAddress home;            // default zone and net for the first address on a line
};

// `text` is UTF-8 with LF line ends. All or nothing: throws UsageError that names the line.
AreaList parse_area_list(std::string_view text, const ListOptions& options);

}  // namespace hub
