#include "hub/config/transport_settings.hpp"

#include <array>

#include "hub/config/config.hpp"
#include "hub/config/fields.hpp"
#include "hub/config/passwords.hpp"

namespace hub {
namespace {

constexpr std::array all_protocols{Protocol::ftp, Protocol::ftps, Protocol::http, Protocol::https};

// For text that is sent in an FTP command or HTTP header. The error does not quote it, since it may be a secret.
void read_wire_text(Fields& fields, std::string_view key, std::string& into) {
    const auto value = fields.find(key);
    if (!value) return;
    into = value->text();
    if (into != core::one_line(into)) value->fail("it must not hold control characters");
}

void read_password_hash(Fields& fields, std::string_view key, std::string& into) {
    const auto value = fields.find(key);
    if (!value) return;
    into = value->text();
    if (!is_password_hash(into))
        value->fail("this is not an Argon2 hash such as \"qwkhub link add\" writes; put it in quotes, whole");
}

void read_wait(Fields& fields, std::string_view key, std::chrono::seconds& into) {
    if (const auto value = fields.find(key)) into = std::chrono::seconds(value->number(1, 86'400));
}

void read_url(const Value& value, TransportLinkSettings& settings) {
    settings.url = value.text();
    const auto protocol = std::ranges::find_if(all_protocols, [&](Protocol each) {
        return core::istarts_with(settings.url, fmt::format("{}://", to_string(each)));
    });
    if (protocol == all_protocols.end()) value.fail("it must begin with ftp://, ftps://, http:// or https://");
    settings.protocol = *protocol;
    std::string_view rest = std::string_view(settings.url).substr(settings.url.find("://") + 3);
    if (rest.find('@') != std::string_view::npos)
        value.fail("a URL shows in the log; give the name and the password as \"login\" and \"password\"");
    if (rest.find_first_of(" ?#") != std::string_view::npos || core::take_until(rest, '/').empty())
        value.fail("expected a host with an optional port and path, such as ftp://hub.example.org:2121");
}

PortRange read_port_range(const Value& value) {
    const std::string text = value.text();
    std::string_view rest = text;
    const auto first = core::parse_number<std::uint16_t>(core::trim(core::take_until(rest, '-')));
    const auto last = rest.empty() ? first : core::parse_number<std::uint16_t>(core::trim(rest));
    if (!first || !last || *first < 1024 || *last < *first)
        value.fail(fmt::format("\"{}\" is not a range of ports from 1024 up, such as 50000-50199", text));
    return {*first, *last};
}

void read_services(Fields& fields, Protocol protocol, ServeSettings& serve) {
    const auto value = fields.find(to_string(protocol));
    for (const Value& item : value ? value->list() : std::vector<Value>{}) {
        const auto endpoint = Endpoint::parse(item.text());
        if (!endpoint)
            item.fail(fmt::format("\"{}\" is not an address and port such as \"127.0.0.1:2121\" or \"[::]:21\"",
                                  item.text()));
        if (is_secure(protocol) && serve.tls_certificate.empty()) item.fail("this needs serve.tls_certificate");
        serve.services.push_back({protocol, *endpoint});
    }
}

}  // namespace

std::string_view to_string(Protocol protocol) {
    constexpr std::array<std::string_view, 4> names{"ftp", "ftps", "http", "https"};
    return names.at(static_cast<std::size_t>(protocol));
}

void read_transport_link(Fields& fields, Link& link) {
    TransportLinkSettings& settings = link.transport;
    read_wire_text(fields, "password", settings.password);
    read_password_hash(fields, "password_hash", settings.password_hash);
    fields.read("require_tls", settings.require_tls);
    if (const auto url = fields.find("url")) read_url(*url, settings);
    read_wire_text(fields, "login", settings.login);
    read_wire_text(fields, "upload_name", settings.upload_name);
    read_wire_text(fields, "download_name", settings.download_name);
    fields.read("ca_file", settings.ca_file);
    fields.read("active", settings.active);
    fields.read("drop_box", settings.drop_box);
    read_wait(fields, "timeout_seconds", settings.timeout);
    if (const auto value = fields.find("retries")) settings.retries = static_cast<std::uint32_t>(value->number(0, 10));

    if (settings.url.empty() && !settings.password.empty() && !settings.password_hash.empty())
        fields.need("password").fail("give password or password_hash, not both");
    // libcurl 7.88 would send the data in the clear.
    if (settings.active && settings.protocol == Protocol::ftps)
        fields.need("active").fail("an ftps:// host is called in passive mode only; remove this key");
    if (settings.require_tls && !settings.url.empty() && !is_secure(settings.protocol))
        fields.need("url").fail("with require_tls it must begin with ftps:// or https://");
}

void read_serve_section(Fields& fields, Config& config) {
    ServeSettings& serve = config.serve;
    fields.read("tls_certificate", serve.tls_certificate);
    serve.tls_key = serve.tls_certificate;
    fields.read("tls_key", serve.tls_key);
    fields.read("require_tls", serve.require_tls);
    if (serve.require_tls || !serve.tls_key.empty()) fields.need("tls_certificate");
    for (const Protocol protocol : all_protocols) read_services(fields, protocol, serve);
    if (const auto value = fields.find("passive_ports")) serve.passive_ports = read_port_range(*value);
    if (const auto value = fields.find("public_address")) {
        serve.public_address = IpAddress::parse(value->text());
        if (!serve.public_address || serve.public_address->is_v6())
            value->fail(fmt::format("\"{}\" is not an IPv4 address such as 203.0.113.7", value->text()));
    }
    const auto read_count = [&](std::string_view key, std::uint32_t& into) {
        if (const auto value = fields.find(key)) into = static_cast<std::uint32_t>(value->number(1, 10'000));
    };
    read_count("max_connections", serve.max_connections);
    read_count("max_connections_per_address", serve.max_connections_per_address);
    fields.read_bytes("max_upload_bytes", serve.max_upload_bytes);
    read_wait(fields, "login_seconds", serve.login_time);
    read_wait(fields, "idle_seconds", serve.idle_time);
    read_wait(fields, "pack_wait_seconds", serve.pack_wait);
    read_wire_text(fields, "admin_password", serve.admin_password);
    read_password_hash(fields, "admin_password_hash", serve.admin_password_hash);
    if (!serve.admin_password.empty() && !serve.admin_password_hash.empty())
        fields.need("admin_password").fail("give admin_password or admin_password_hash, not both");
}

}  // namespace hub
