// What a netmail to AreaFix asks for (FSC-0057, and the forms that hpt, SBBSecho and Mystic take). A line that is not
// plainly a command is never taken for one.
#pragma once

#include "core/mail/message.hpp"

namespace fido {

// With neither bound, the robot chooses.
struct RescanRange {
    std::optional<std::uint32_t> messages;
    std::optional<std::uint32_t> days;

    friend bool operator==(const RescanRange&, const RescanRange&) = default;
};

struct AreaFixCommand {
    enum class Verb : std::uint8_t {
        link,
        unlink,
        rescan,
        list,
        query,
        unlinked,
        help,
        info,
        pause,
        resume,
        compress,
        password,
        packet_password,
        from,     // the commands after it are for another system, and are left out
        ignored,  // words after a command that are no part of it
        unknown
    };

    Verb verb = Verb::unknown;
    // A tag or pattern, which for a list may be empty; an archiver, password or address; or the first word of an
    // unknown line, whose rest may be a password.
    std::string argument;
    std::optional<RescanRange> rescan;  // always with Verb::rescan, and with Verb::link if asked for

    friend bool operator==(const AreaFixCommand&, const AreaFixCommand&) = default;
};

struct AreaFixRequest {
    std::string password;
    std::vector<AreaFixCommand> commands;  // the body's, then those of the subject's switches
    std::string note;                      // what follows %NOTE: text for the sysop, in UTF-8
};

bool is_areafix_name(std::string_view name);

// A bare %RESCAN, or the switch -r, covers the areas that the request links; if it links none, every area ("*").
AreaFixRequest parse_areafix_request(const core::Message& message);

}  // namespace fido
