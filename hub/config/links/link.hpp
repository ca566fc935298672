// A link as the configuration declares it.
#pragma once

#include <array>
#include <set>

#include "core/mail/address.hpp"
#include "core/archive/archive_writer.hpp"
#include "core/mail/message.hpp"
#include "hub/config/area.hpp"
#include "hub/config/links/fido.hpp"
#include "hub/config/links/qwk.hpp"
#include "hub/config/links/soup.hpp"
#include "hub/config/transport_settings.hpp"

namespace hub {

enum class LinkType : std::uint8_t {
    qwk_node,
    qwk_hub,
    qwk_reader,
    soup_reader,
    soup_host,
    fido,
    // Every hub has one each of these, so that all mail leaves by a queue.
    netmail_folder,  // "(netmail)": *.MSG for the sysop's editor, or for a mailer
    group_holding,   // "(group)": a top star's files
    sendmail,        // "(sendmail)"
};
// The names of those that a sysop may declare, in their order.
inline constexpr std::array<std::string_view, 6> declared_link_types{"qwk-node",    "qwk-hub",   "qwk-reader",
                                                                     "soup-reader", "soup-host", "fido"};
std::optional<LinkType> parse_link_type(std::string_view name);
std::string_view to_string(LinkType type);

// What `areas:` or `read_only:` lists.
struct AreaSet {
    std::set<core::AreaTag> tags;
    std::vector<std::string> patterns;

    void add(const core::AreaTag& tag) { tags.insert(tag); }
    [[nodiscard]] bool names(const Area& area) const { return tags.contains(area.tag); }
    [[nodiscard]] bool matches(const Area& area) const;  // by a pattern
};

// A Fido address with * for any number from some part on: *, 21:*, 21:1/*, 21:1/100.*. A node stands for its points.
class RoutePattern {
public:
    static std::optional<RoutePattern> parse(std::string_view text);
    [[nodiscard]] bool matches(const core::FidoAddress& address) const;
    [[nodiscard]] std::size_t precision() const { return parts_.size(); }

private:
    std::vector<std::uint16_t> parts_;  // zone, net, node, point
};

struct Link {
    core::LinkName name;
    LinkKey key{};  // set in the roster
    LinkType type = LinkType::qwk_node;
    Location location;

    AreaSet areas;
    AreaSet read_only;
    bool create_areas = false;
    core::Days stale_days{7};  // silent for longer, it is marked stale; 0: never

    // A packet's caps and packing. 0: no cap.
    std::uint32_t max_messages = 0;
    std::uint64_t max_bytes = 0;
    core::Archiver archiver = core::Archiver::zip;
    bool pickup = false;  // packed when it calls, not by toss

    std::string user;   // of a reader; UTF-8
    std::string email;  // of a reader
    core::FidoAddress address;
    std::vector<RoutePattern> routes;
    bool default_route = false;  // takes netmail that has no other way
    bool trust_routes = false;   // of a QWK system: it may name Fido senders, and teach routes past the default uplink

    QwkLinkSettings qwk;
    FidoLinkSettings fido;
    SoupLinkSettings soup;
    TransportLinkSettings transport;

    [[nodiscard]] bool is_qwk_system() const { return type == LinkType::qwk_node || type == LinkType::qwk_hub; }
    [[nodiscard]] bool is_reader() const { return type == LinkType::qwk_reader || type == LinkType::soup_reader; }
    [[nodiscard]] bool has_spool() const { return type < LinkType::fido; }
    [[nodiscard]] bool is_built_in() const { return type > LinkType::fido; }
    // The kind of network that it leads to. Readers and the sysop's folder are on the hub, and belong to none.
    [[nodiscard]] core::Format network() const;
    // Differs once the name stands for another type of link, another system or another person.
    [[nodiscard]] std::string owner() const;
    // False if the earlier holder is not known.
    [[nodiscard]] bool has_changed_owner(const std::optional<std::string>& earlier) const {
        return earlier && earlier != owner();
    }
    [[nodiscard]] core::QwkId qwk_id() const { return core::QwkId(name.str()); }
};

}  // namespace hub
