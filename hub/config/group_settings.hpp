// The keys under an area's `groupmail:`. A conference's top star is the system that collects and publishes its posts.
#pragma once

#include "core/archive/archive_writer.hpp"
#include "core/mail/names.hpp"

namespace hub {

class Fields;

struct GroupSettings {
    core::GroupId id;
    bool top_star = false;
    std::optional<core::LinkName> uplink;  // a Fido link; required unless we are the top star
    bool serves_files = false;             // `hold:`; others may fetch its files. Implied by top_star and pass_through
    core::Days keep_days{31};

    // How a top star packs its files.
    core::Archiver archiver = core::Archiver::zip;
    std::uint32_t max_text = 0;  // bytes; 0: no message is split
};

GroupSettings read_group_settings(Fields& fields, bool& pass_through);

}  // namespace hub
