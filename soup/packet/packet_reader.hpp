// Reads an unpacked message packet or reply packet, one entry at a time. Member names may be in any case.
//
// Messages are found by their own framing, so a wrong or missing index loses nothing; the index tells which
// of them are only summaries. An area of an unknown type is skipped and noted as damage, which keeps the packet.
#pragma once

#include <functional>

#include "soup/packet/commands.hpp"
#include "soup/packet/index.hpp"
#include "soup/packet/listings.hpp"

namespace soup {

// Whether it has AREAS, REPLIES, COMMANDS, LIST, ERRORS or INFO.
bool is_packet(const core::Contents& contents);

// Which file lists the areas.
enum class Listing : std::uint8_t { areas, replies };
std::string_view file_name(Listing listing);

struct Area {
    std::string name;   // "mail" or "news" in a reply packet
    Encoding encoding;  // whose kind follows that name
    std::string description;
};

struct Entry {
    std::string place;    // "0000001.MSG, offset 14"
    std::string article;  // a summary has its first lines, or only the headers that its index line gives
    bool is_summary = false;
    std::string selector;
};

// Throws BadInput past a limit.
void read_entries(const core::Contents& contents, Listing listing, const core::Limits& limits, core::Problems& problems,
                  const std::function<void(const Area&, Entry&)>& take);

// The members that are no part of the format, and that no "put" command names.
std::vector<const core::Member*> extra_files(const core::Contents& contents, const Commands& commands);

// These give nothing if the packet lacks the file.
Commands read_commands(const core::Contents& contents, const core::Limits& limits, core::Problems& problems);
void read_list(const core::Contents& contents, core::Problems& problems, const std::function<void(ListLine&)>& take);
// INFO or ERRORS, as UTF-8 with LF line ends; at most the first 64 KiB.
std::string read_notice(const core::Contents& contents, std::string_view name);

}  // namespace soup
