// A link as the configuration declares it.
#pragma once

#include <set>

#include "core/archive/archive_writer.hpp"
#include "hub/config/area.hpp"
#include "hub/config/links/fido.hpp"
#include "hub/config/links/link_kind.hpp"
#include "hub/config/links/qwk.hpp"
#include "hub/config/links/soup.hpp"
#include "hub/config/transport_settings.hpp"

namespace hub {

// What `areas:` or `read_only:` lists.
struct AreaSet {
    std::set<core::AreaTag> tags;
    std::vector<std::string> patterns;

    void add(const core::AreaTag& tag) { tags.insert(tag); }
    [[nodiscard]] bool names(const Area& area) const { return tags.contains(area.tag); }
    [[nodiscard]] bool matches(const Area& area) const;  // by a pattern
};

// A Fido address with a trailing wildcard: *, 21:*, 21:1/*, 21:1/100.*. A node address also matches its points.
class RoutePattern {
public:
    static std::optional<RoutePattern> parse(std::string_view text);
    [[nodiscard]] bool matches(const core::FidoAddress& address) const;
    [[nodiscard]] std::size_t specificity() const { return parts_.size(); }

private:
    std::vector<std::uint16_t> parts_;  // zone, net, node, point
};

struct Link {
    core::LinkName name;
    LinkKey key{};  // set in the roster
    const LinkKind* kind = nullptr;
    Location location;

    AreaSet areas;
    AreaSet read_only;
    std::set<core::AreaTag> mapped_areas;  // the areas in its `conferences:` or `newsgroups:` map
    bool create_areas = false;
    core::Days stale_days{7};  // marked stale if silent for longer; 0: never

    // Limits for one outgoing packet (0: no limit), and how it is packed.
    std::uint32_t max_messages = 0;
    std::uint64_t max_bytes = 0;
    core::Archiver archiver = core::Archiver::zip;
    bool pickup = false;  // packed when it calls, not by toss

    std::string user;       // of a reader; UTF-8
    std::string email;      // of a reader
    core::Address address;  // of a system: its Fido address, or its QWK ID as a route of one hop
    std::vector<RoutePattern> routes;
    bool default_route = false;  // takes netmail that has no other route
    bool trust_routes = false;   // QWK only: trust its Fido and email senders; prefer its routes to the default

    TransportLinkSettings transport;
    // The keys of its own kind. Only its adapter reads them.
    std::variant<std::monostate, QwkLinkSettings, FidoLinkSettings, SoupLinkSettings> settings;
    [[nodiscard]] const QwkLinkSettings& qwk() const { return std::get<QwkLinkSettings>(settings); }
    [[nodiscard]] const FidoLinkSettings& fido() const { return std::get<FidoLinkSettings>(settings); }
    [[nodiscard]] const SoupLinkSettings& soup() const { return std::get<SoupLinkSettings>(settings); }

    [[nodiscard]] core::Format network() const { return kind->network; }
    [[nodiscard]] bool is_reader() const { return kind->role == Role::reader; }
    [[nodiscard]] bool is_uplink() const { return kind->role == Role::uplink; }
    [[nodiscard]] bool is_built_in() const { return kind->role == Role::built_in; }
    [[nodiscard]] bool has_spool() const { return !kind->outgoing_packet.empty(); }

    [[nodiscard]] bool has_qwk_id() const { return std::holds_alternative<core::QwkRoute>(address); }
    [[nodiscard]] core::QwkId qwk_id() const { return core::QwkId(name.str()); }
    [[nodiscard]] bool has_fido_address() const { return std::holds_alternative<core::FidoAddress>(address); }
    [[nodiscard]] const core::FidoAddress& fido_address() const { return std::get<core::FidoAddress>(address); }
    [[nodiscard]] std::uint16_t zone() const { return has_fido_address() ? fido_address().zone : std::uint16_t{0}; }

    // Identifies who has this link: its type plus its Fido address or user. Stored with each packet, so that a packet
    // is not handed to someone else after the sysop has changed those.
    [[nodiscard]] std::string owner() const;
    // False if the earlier owner is not known.
    [[nodiscard]] bool has_changed_owner(const std::optional<std::string>& earlier) const {
        return earlier && earlier != owner();
    }
};

}  // namespace hub
