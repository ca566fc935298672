#include "hub/config/endpoint.hpp"

#include <arpa/inet.h>

#include <array>

#include "core/text/ascii.hpp"

namespace hub {

std::optional<IpAddress> IpAddress::parse(std::string_view text) {
    if (text.find('\0') != std::string_view::npos) return std::nullopt;
    const int family = text.find(':') == std::string_view::npos ? AF_INET : AF_INET6;
    in6_addr binary{};
    std::array<char, INET6_ADDRSTRLEN> spelled{};
    if (::inet_pton(family, std::string(text).c_str(), &binary) != 1 ||
        ::inet_ntop(family, &binary, spelled.data(), spelled.size()) == nullptr)
        return std::nullopt;
    IpAddress address;
    address.text_ = spelled.data();
    return address;
}

std::optional<Endpoint> Endpoint::parse(std::string_view text) {
    const std::size_t colon = text.rfind(':');
    if (colon == std::string_view::npos) return std::nullopt;
    std::string_view host = text.substr(0, colon);
    const bool has_brackets = host.starts_with('[') && host.ends_with(']');
    if (has_brackets) host = host.substr(1, host.size() - 2);
    const auto address = IpAddress::parse(core::iequals(host, "localhost") ? "127.0.0.1" : host);
    const auto port = core::parse_number<std::uint16_t>(text.substr(colon + 1));
    if (!address || !port || address->is_v6() != has_brackets) return std::nullopt;
    return Endpoint{*address, *port};
}

std::string Endpoint::str() const {
    return (address.is_v6() ? '[' + address.str() + ']' : address.str()) + ':' + std::to_string(port);
}

}  // namespace hub
