// The kinds of QWK link, their configuration keys, and the `qwk:` section.
#pragma once

#include <map>

#include "core/mail/body.hpp"
#include "core/mail/names.hpp"
#include "core/os/file.hpp"
#include "hub/config/links/link_kind.hpp"

namespace hub {

struct Config;

enum class QwkDialect : std::uint8_t { classic, synchronet, mystic, reader };
enum class QwkNetStatus : std::uint8_t { none, blocks, markmail, kmail, ignore };

// An optional that is not set takes the dialect's default.
struct QwkLinkSettings {
    QwkDialect dialect = QwkDialect::reader;
    std::map<core::Conference, core::AreaTag> conferences;  // the link's own numbers
    std::optional<core::Conference> netmail_conference;
    std::optional<QwkNetStatus> net_status;
    std::optional<core::Charset> charset;
    std::optional<char> line_end;
    std::optional<core::Colour> colour;
    std::optional<bool> headers, voting, closures, at_lines, qwke, indexes, control_files, upper_case_names;
    std::optional<std::string> tag_line;
    std::optional<std::string> control_name;  // the addressee of commands to an uplink's door
    bool door_commands = true;
    std::optional<std::vector<std::string>> door_users;  // of a node; none: any of its callers may give commands
};

// The `qwk:` section.
struct QwkSettings {
    std::string tag_line;
    std::string phone;
    core::Path welcome, news, goodbye;  // files
    core::Path bulletins, inbox;        // folders
};

extern const LinkKind qwk_node_kind, qwk_hub_kind, qwk_reader_kind;

void read_qwk_section(Fields& fields, Config& config);

}  // namespace hub
