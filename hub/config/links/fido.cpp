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

}  // namespace

void read_fido_link(Fields& fields, Link& link) {
    FidoLinkSettings& fido = link.fido;
    read_fido_password(fields, "packet_password", fido.packet_password, 8);
    read_fido_password(fields, "areafix_password", fido.areafix_password, 60);
    fields.read("areafix_name", fido.areafix_name);
    fields.read("own_address", fido.own_address);
    read_fido_word(fields, "packet_type", fido.packet_type, {"2", "2+", "2.2"});
    read_fido_word(fields, "flavour", fido.flavour, {"normal", "hold", "direct", "crash", "immediate"});
    fields.read("charset", fido.charset);
    fields.read("assume_charset", fido.assume_charset);
    fields.read_bytes("max_packet_bytes", fido.max_packet_bytes);
    fields.read("max_waiting", fido.max_waiting);
}

void read_fido_section(Fields& fields, Config& config) {
    FidoSettings& fido = config.fido;
    fields.read_choice("mailer", fido.mailer, {"binkley", "msg"});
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
