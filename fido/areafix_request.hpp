// What a netmail to AreaFix asks for (FSC-0057, and the forms that hpt and SBBSecho take).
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
        pause,
        resume,
        compress,
        unknown
    };

    Verb verb = Verb::unknown;
    // A tag or pattern; an archiver; or the first word of an unknown line, whose rest may be a password.
    std::string argument;
    std::optional<RescanRange> rescan;  // always with Verb::rescan, and with Verb::link if asked for
    friend bool operator==(const AreaFixCommand&, const AreaFixCommand&) = default;
};

struct AreaFixRequest {
    std::string password;
    std::vector<AreaFixCommand> commands;  // the body's, then those of the subject's switches
};

bool is_areafix_name(std::string_view name);

// A bare %RESCAN, or the switch -r, covers the areas that the request links; if it links none, every area ("*").
AreaFixRequest parse_areafix_request(const core::Message& message);

}  // namespace fido
