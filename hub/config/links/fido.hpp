// The kinds of Fido link, their configuration keys, and the `fido:` section.
#pragma once

#include <vector>

#include "core/mail/address.hpp"
#include "core/os/file.hpp"
#include "core/text/charset.hpp"
#include "hub/config/links/link_kind.hpp"

namespace hub {

struct Config;

struct FidoLinkSettings {
    std::string packet_password;
    std::string areafix_password;
    std::string areafix_name = "AreaFix";          // the link's own robot
    std::optional<core::FidoAddress> own_address;  // none: ours that is nearest
    // Words that the codec knows; they have been checked.
    std::string packet_type = "2+";
    std::string flavour = "normal";
    std::optional<core::Charset> charset;         // mail to it is converted
    std::optional<core::Charset> assume_charset;  // of its mail that has no CHRS
    std::uint64_t max_packet_bytes = std::uint64_t{1} << 20U;
    std::uint32_t max_waiting = 500;  // files in the outbound; 0: no cap
};

enum class Mailer : std::uint8_t { binkley, msg };

// What the mailer's `domain` line says.
struct FidoDomain {
    std::string name;  // lower case
    core::Path outbound;
    std::uint16_t zone = 0;
};

// The `fido:` section.
struct FidoSettings {
    Mailer mailer = Mailer::binkley;
    bool zone_blind = false;  // SEEN-BY and PATH hold across zone borders
    std::string origin;       // UTF-8
    core::Charset assume_charset = core::Charset::cp437;
    std::vector<FidoDomain> domains;
    std::chrono::hours stale_busy{12};
    bool ping = true;
    std::uint32_t rescan_messages = 100;  // for a request that names no number
};

extern const LinkKind fido_kind, netmail_folder_kind, group_holding_kind;

void read_fido_section(Fields& fields, Config& config);

}  // namespace hub
