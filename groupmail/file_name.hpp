// The names of group files: the conference's ID, a dot and three base-36 digits.
#pragma once

#include "core/mail/names.hpp"
#include "core/os/folder.hpp"

namespace groupmail {

// The minutes of the longest month. Numbers from here (YG0) up name the conference's other files.
inline constexpr int minutes_in_month = 31 * 24 * 60;

int minute_of_month(const core::Clock& clock);

struct FileName {
    core::GroupId id;
    int number = 0;

    // In either case, and with the ".1" that binkd adds when a name is taken. Null for a reserved extension.
    static std::optional<FileName> parse(std::string_view name);
    // The name for that minute, or for the next if its extension is one of ARC, BAT, COM, DOC, EXE, PKT and TXT.
    static FileName for_minute(core::GroupId id, int minute);

    [[nodiscard]] bool holds_mail() const { return number < minutes_in_month; }
    [[nodiscard]] std::string str() const;
    friend bool operator==(const FileName&, const FileName&) = default;
};

// ddhhmmss.PKT
std::string packet_name(const core::Clock& clock);

// Whether a stamp is more than a day ahead, which no difference of time zones explains.
bool is_far_ahead(core::Instant stamp, core::Instant now);

struct GroupFile {
    FileName name;
    core::FileInfo info;
    [[nodiscard]] core::Instant stamp() const { return info.modified; }
};

// The files in a folder that have such names, oldest first.
std::vector<GroupFile> list_group_files(const core::Path& folder);
std::vector<GroupFile> list_group_files(const core::Path& folder, const core::GroupId& id);

}  // namespace groupmail
