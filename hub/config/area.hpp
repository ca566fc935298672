// An area as the configuration declares it.
#pragma once

#include "hub/config/group_settings.hpp"
#include "hub/config/keys.hpp"
#include "hub/config/location.hpp"

namespace hub {

// Stands in place of a tag wherever netmail is shown.
inline constexpr std::string_view netmail_label = "(netmail)";

struct Area {
    core::AreaTag tag;
    AreaKey key{};                               // set in the roster
    std::optional<core::Conference> conference;  // always set in the roster
    std::string title;                           // UTF-8; the tag unless given
    std::string newsgroup;                       // the tag in lower case unless given
    bool restricted = false;
    bool gate = true;
    bool pass_through = false;            // GroupMail that is only forwarded; no link can subscribe
    std::optional<core::Days> keep_days;  // none: use the `keep:` section
    std::optional<std::uint32_t> keep_messages;
    std::optional<GroupSettings> groupmail;
    // If a restricted area was removed and re-added: mail up to this number is rescanned only to links that name it.
    MessageNumber closed_through{};
    Location location;  // no file: auto-created by incoming mail

    static Area with_tag(const core::AreaTag& tag) {
        return {.tag = tag, .title = tag.str(), .newsgroup = core::lower(tag.str())};
    }
    [[nodiscard]] core::Conference number() const { return conference.value(); }
};

}  // namespace hub
