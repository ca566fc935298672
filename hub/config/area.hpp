// An area as the configuration declares it.
#pragma once

#include "hub/config/group_settings.hpp"
#include "hub/config/location.hpp"
#include "hub/store/keys.hpp"

namespace hub {

// Stands in place of a tag wherever netmail is shown.
inline constexpr std::string_view netmail_label = "(netmail)";

struct Area {
    core::AreaTag tag;
    AreaKey key{};                               // set in the roster
    std::optional<core::Conference> conference;  // always there in the roster
    std::string title;                           // UTF-8; the tag unless given
    std::string newsgroup;                       // the tag in lower case unless given
    bool restricted = false;
    bool gate = true;
    bool pass_through = false;            // its mail is only handed on for others, so no link can join it
    std::optional<core::Days> keep_days;  // none: as under `keep:`
    std::optional<std::uint32_t> keep_messages;
    std::optional<GroupSettings> groupmail;
    // Of a restricted area that was removed and has come back: the last number of its old mail.
    MessageNumber closed_through{};
    Location location;  // no file: created on arrival

    static Area with_tag(const core::AreaTag& tag) {
        return {.tag = tag, .title = tag.str(), .newsgroup = core::lower(tag.str())};
    }
    [[nodiscard]] core::Conference number() const { return conference.value(); }
};

}  // namespace hub
