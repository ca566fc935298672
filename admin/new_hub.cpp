#include "admin/new_hub.hpp"

#include "core/os/folder.hpp"
#include "toss/folders.hpp"
#include "toss/writer.hpp"

namespace admin {
namespace {

constexpr std::string_view first_configuration =
    R"(# This hub's configuration. qwkhub never rewrites it; "qwkhub check" tests it.
# "qwkhub link add" and "qwkhub area add" write files of their own in links.d and areas.d.
# Paths are relative to this file.

hub:
  id: {id}    # the QWK ID: nodes upload {id}.REP and download {id}.QWK
  name: {name}
  sysop: {sysop}
  {addresses}    # our Fido addresses

areas:
  - {{tag: GENERAL, conference: 1, title: General chat}}
  # - {{tag: SYSOPS, title: Sysops only, restricted: true}}

links:
  # A QWK node, named by its ID. The dialect is classic, synchronet or mystic.
  # It leaves its packets in spool/ALPHA/in and finds ours in spool/ALPHA/out.
  # - {{name: ALPHA, type: qwk-node, dialect: synchronet, areas: ["*"]}}
  #
  # A QWK hub that we are a node of, with its conference numbers.
  # - {{name: UPHUB, type: qwk-hub, dialect: synchronet, conferences: {{2001: GENERAL}}}}
  #
  # A Fido link. Point the mailer at fido/inbound and fido/outbound.
  # - {{name: uplink, type: fido, address: "21:1/1", packet_password: SECRET, areas: ["*"], routes: ["21:*"]}}
  #
  # People with offline readers.
  # - {{name: jane, type: qwk-reader, user: Jane Doe, areas: [GENERAL]}}
  # - {{name: joe, type: soup-reader, user: Joe Bloggs, areas: [GENERAL]}}

# Where "qwkhub serve" listens. These take calls from this machine only; use 0.0.0.0 to open them.
serve:
  ftp: "127.0.0.1:2121"
  http: "127.0.0.1:8080"
)";

std::string single_quoted(std::string_view option, std::string_view text) {
    if (!core::is_utf8(text)) throw core::UsageError(fmt::format("{} is not UTF-8", option));
    std::string quoted = "'";
    for (const char c : core::one_line(text)) quoted.append(c == '\'' ? 2 : 1, c);
    return quoted + '\'';
}

}  // namespace

hub::Config create_hub(const NewHub& options, toss::Report& report) {
    const auto id = core::QwkId::parse(options.id);
    if (!id) throw core::UsageError("--id: " + core::QwkId::error_for(options.id));
    const auto address = core::FidoAddress::parse(options.address);
    if (!options.address.empty() && (!address || address->zone == 0))
        throw core::UsageError(
            fmt::format("--address: \"{}\" is not a Fido address such as 21:1/100", options.address));
    const core::Path file = core::Path(options.folder) / "qwkhub.yaml";
    if (core::path_exists(file))
        throw core::UsageError(file.string() + " exists already; edit it, or choose another folder");
    const std::string text = fmt::format(
        first_configuration, fmt::arg("id", *id),
        fmt::arg("name", single_quoted("--name", options.name.empty() ? id->str() : options.name)),
        fmt::arg("sysop", single_quoted("--sysop", options.sysop)),
        fmt::arg("addresses",
                 address ? fmt::format("addresses: [{}]", single_quoted("--address", address->str_with_domain()))
                         : "# addresses: [\"21:1/100\"]"));
    core::make_folders(options.folder);
    // It will hold passwords.
    core::write_durably(file, text, 0600);
    toss::Writer writer(hub::load_config(file));
    const toss::Lock lock = writer.lock();
    toss::Hub& hub = writer.hub();
    toss::make_hub_folders(hub, report);
    for (const core::Path& folder : {hub.config.paths.links_d, hub.config.paths.areas_d}) core::make_folders(folder);
    return hub.config;
}

}  // namespace admin
