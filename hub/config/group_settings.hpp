// The keys under an area's `groupmail:`.
#pragma once

#include "core/archive/archive_writer.hpp"
#include "core/mail/names.hpp"

namespace hub {

class Fields;

struct GroupSettings {
    core::GroupId id;
    bool top_star = false;
    std::optional<core::LinkName> uplink;  // a Fido link; every member has one
    bool serves_files = false;  // others may fetch its files; always so for a top star and in passing through
    core::Days keep_days{31};

    // Of a top star's files.
    core::Archiver archiver = core::Archiver::zip;
    std::uint32_t max_text = 0;  // bytes; 0: no message is split
};

GroupSettings read_group_settings(Fields& fields, bool& pass_through);

}  // namespace hub
