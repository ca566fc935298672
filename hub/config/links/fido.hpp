// The kinds of Fido link, their configuration keys, and the `fido:` section.
#pragma once

#include <vector>

#include "core/mail/address.hpp"
#include "core/os/file.hpp"
#include "core/text/charset.hpp"
#include "hub/config/links/link_kind.hpp"

namespace hub {

struct Config;

inline constexpr std::size_t longest_packet_password = 8, longest_areafix_password = 60;

struct FidoLinkSettings {
    std::string packet_password;
    std::string areafix_password;
    std::string areafix_name = "AreaFix";          // the name of the link's AreaFix robot
    std::optional<core::FidoAddress> own_address;  // none: our address that best matches the link's
    // These two are validated when the configuration is read.
    std::string packet_type = "2+";
    std::string flavour = "normal";
    std::optional<core::Charset> charset;         // if set, mail to the link is converted to this
    std::optional<core::Charset> assume_charset;  // for its mail that has no CHRS kludge
    std::uint64_t max_packet_bytes = std::uint64_t{1} << 20U;
    std::uint32_t max_waiting = 500;  // files in the outbound; 0: no cap
};

enum class Mailer : std::uint8_t { binkley, msg };

// A Fido domain and its outbound, as on the `domain` line of the mailer's configuration.
struct FidoDomain {
    std::string name;  // lower case
    core::Path outbound;
    std::uint16_t zone = 0;
};

// The `fido:` section.
struct FidoSettings {
    Mailer mailer = Mailer::binkley;
    bool zone_blind = false;  // use SEEN-BY and PATH across zones, although they have no zone numbers
    std::string origin;       // UTF-8
    core::Charset assume_charset = core::Charset::cp437;
    std::vector<FidoDomain> domains;
    std::chrono::hours stale_busy{12};
    bool ping = true;
    std::uint32_t rescan_messages = 100;  // the default, if a rescan request gives no count
};

extern const LinkKind fido_kind, netmail_folder_kind, group_holding_kind;

void read_fido_section(Fields& fields, Config& config);

}  // namespace hub
