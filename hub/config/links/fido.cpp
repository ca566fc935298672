#include "hub/config/links/fido.hpp"

#include "hub/config/config.hpp"
#include "hub/config/fields.hpp"

namespace hub {
namespace {

void read_fido_word(Fields& fields, std::string_view key, std::string& into,
                    std::initializer_list<std::string_view> words) {
    if (const auto value = fields.find(key)) into = std::data(words)[value->choice(words)];
}

void read_fido_password(Fields& fields, std::string_view key, std::string& into, std::size_t longest) {
    const auto value = fields.find(key);
    if (!value) return;
    into = value->text();
    if (into.size() > longest || !core::is_ascii(into) || into.find_first_of(" \t\r\n") != std::string::npos)
        value->fail(fmt::format("this password has at most {} ASCII characters, and no space", longest));
}

FidoDomain read_fido_domain(const Value& name, const Value& item) {
    const auto address = core::FidoAddress::parse("1:1/1@" + name.text());
    if (!address || address->domain.empty()) name.fail("a domain is one word, such as fidonet");
    FidoDomain domain{address->domain};
    Fields fields = item.fields();
    fields.need("outbound").get(domain.outbound);
    domain.zone = static_cast<std::uint16_t>(fields.need("zone").number(1, UINT16_MAX));
    fields.finish();
    return domain;
}

void read_address_and_routes(Fields& fields, Link& link, const Identity& hub) {
    const Value address = fields.need("address");
    link.address = address.as<core::FidoAddress>();
    if (hub.addresses.empty()) address.fail("a Fido link needs an address of our own; add hub.addresses");
    if (hub.owns(link.fido_address())) address.fail("this is one of the hub's own addresses");
    const auto routes = fields.find("routes");
    for (const Value& item : routes ? routes->list() : std::vector<Value>{}) {
        const auto pattern = RoutePattern::parse(item.text());
        if (!pattern)
            item.fail(fmt::format("\"{}\" is not a pattern such as *, 21:*, 21:1/* or 21:1/100", item.text()));
        link.routes.push_back(*pattern);
    }
}

void read_fido_keys(Fields& fields, Link& link, const Identity& hub) {
    fields.read("create_areas", link.create_areas);
    read_address_and_routes(fields, link, hub);
    auto& fido = link.settings.emplace<FidoLinkSettings>();
    read_fido_password(fields, "packet_password", fido.packet_password, longest_packet_password);
    read_fido_password(fields, "areafix_password", fido.areafix_password, longest_areafix_password);
    fields.read("areafix_name", fido.areafix_name);
    fields.read("own_address", fido.own_address);
    if (fido.own_address && !hub.owns(*fido.own_address))
        fields.need("own_address").fail("this is not one of hub.addresses");
    read_fido_word(fields, "packet_type", fido.packet_type, {"2", "2+", "2.2"});
    read_fido_word(fields, "flavour", fido.flavour, {"normal", "hold", "direct", "crash", "immediate"});
    fields.read("charset", fido.charset);
    fields.read("assume_charset", fido.assume_charset);
    fields.read_bytes("max_packet_bytes", fido.max_packet_bytes);
    fields.read("max_waiting", fido.max_waiting);
}

// A packet's header has room for 8 bytes.
constexpr std::array<SharedPassword, 2> fido_passwords{
    {{"packet_password", "Packet", 8}, {"areafix_password", "AreaFix", 8}}};

}  // namespace

constexpr LinkKind fido_kind{.name = "fido",
                             .network = core::Format::fido,
                             .role = Role::peer,
                             .adapter = "fido",
                             .read_keys = read_fido_keys,
                             .required_key = "address",
                             .missing_key_error = "a Fido link needs --address, such as 21:1/100",
                             .shared_passwords = fido_passwords};

// *.MSG files for the sysop's editor, or for a mailer.
constexpr LinkKind netmail_folder_kind{.name = "netmail-folder",
                                       .network = core::Format::local,
                                       .role = Role::built_in,
                                       .adapter = "netmail folder",
                                       .built_in_name = "(netmail)"};

// The files that a GroupMail top star writes for its members to fetch.
constexpr LinkKind group_holding_kind{.name = "group-holding",
                                      .network = core::Format::fido,
                                      .role = Role::built_in,
                                      .adapter = "groupmail",
                                      .built_in_name = "(group)"};

void read_fido_section(Fields& fields, Config& config) {
    FidoSettings& fido = config.fido;
    if (const auto mailer = fields.find("mailer"))
        fido.mailer = static_cast<Mailer>(mailer->choice({"binkley", "msg"}));
    fields.read("zone_blind", fido.zone_blind);
    fido.origin = config.identity.name;
    fields.read("origin", fido.origin);
    fields.read("assume_charset", fido.assume_charset);
    if (const auto domains = fields.find("domains")) {
        for (const auto& [name, item] : domains->pairs()) fido.domains.push_back(read_fido_domain(name, item));
    }
    if (const auto hours = fields.find("stale_busy_hours"))
        fido.stale_busy = std::chrono::hours(hours->number(1, 8760));
    fields.read("ping", fido.ping);
    fields.read("rescan_messages", fido.rescan_messages);
}

}  // namespace hub
