#include "core/mail/address.hpp"

#include <fmt/compile.h>

#include <algorithm>

namespace core {
namespace {

bool is_visible(std::string_view text) {
    return std::all_of(text.begin(), text.end(), [](char c) { return c > ' ' && c < '\x7F'; });
}

}  // namespace

std::optional<FidoAddress> FidoAddress::parse(std::string_view text) {
    std::string_view rest = take_until(text, '@');
    const bool has_point = rest.find('.') != std::string_view::npos;
    const auto zone = parse_number<std::uint16_t>(take_until(rest, ':'));
    const auto net = parse_number<std::uint16_t>(take_until(rest, '/'));
    const auto node = parse_number<std::uint16_t>(take_until(rest, '.'));
    const auto point = parse_number<std::uint16_t>(has_point ? rest : "0");
    if (!zone || !net || !node || !point || !is_visible(text)) return std::nullopt;
    // A domain names an outbound folder.
    if (text.find_first_of("/\\@") != std::string_view::npos || text.starts_with('.')) return std::nullopt;
    return FidoAddress{*zone, *net, *node, *point, lower(text)};
}

std::string FidoAddress::str() const {
    if (point != 0) return fmt::format(FMT_COMPILE("{}:{}/{}.{}"), zone, net, node, point);
    return fmt::format(FMT_COMPILE("{}:{}/{}"), zone, net, node);
}

std::string FidoAddress::str_with_domain() const {
    return domain.empty() ? str() : str() + '@' + domain;
}

bool operator==(const FidoAddress& a, const FidoAddress& b) {
    return a.zone == b.zone && a.net == b.net && a.node == b.node && a.point == b.point &&
           (a.domain.empty() || b.domain.empty() || a.domain == b.domain);
}

std::optional<QwkRoute> QwkRoute::parse(std::string_view text) {
    QwkRoute route;
    for (const std::string_view hop : split(trim(text), '/')) {
        if (hop.empty() || is_digit(hop[0]) || !is_visible(hop) || hop.find_first_of(".:@") != std::string_view::npos)
            return std::nullopt;
        route.hops.emplace_back(hop);
    }
    return route;
}

std::string QwkRoute::str() const {
    std::string text;
    for (const QwkId& hop : hops) text.append(text.empty() ? "" : "/").append(hop.str());
    return text;
}

bool QwkRoute::contains(const QwkId& id) const {
    return std::find(hops.begin(), hops.end(), id) != hops.end();
}

std::string to_string(const Address& address) {
    if (const auto* fido = std::get_if<FidoAddress>(&address)) return fido->str_with_domain();
    if (const auto* route = std::get_if<QwkRoute>(&address)) return route->str();
    if (const auto* email = std::get_if<EmailAddress>(&address)) return email->text;
    return {};
}

Address parse_address(std::string_view text) {
    text = trim(text);
    if (auto fido = FidoAddress::parse(text)) return *fido;
    if (auto route = QwkRoute::parse(text)) return *route;
    const std::size_t at = text.rfind('@');
    if (at != std::string_view::npos && at > 0 && at + 1 < text.size() && is_visible(text))
        return EmailAddress{std::string(text)};
    return {};
}

Party Party::parse(std::string_view text) {
    text = trim(text);
    const std::size_t last = text.rfind('@');
    if (last == std::string_view::npos || last == 0) return {std::string(text), {}};
    // A Fido address with a domain has an @ of its own.
    for (const std::size_t at : {text.rfind('@', last - 1), last}) {
        if (at == std::string_view::npos) continue;
        if (auto fido = FidoAddress::parse(trim(text.substr(at + 1))))
            return {std::string(trim(text.substr(0, at))), *fido};
    }
    const std::string name(trim(text.substr(0, last)));
    if (auto route = QwkRoute::parse(text.substr(last + 1))) return {name, *route};
    if (is_visible(text) && text.find('.', last) != std::string_view::npos)
        return {name, EmailAddress{std::string(text)}};
    return {std::string(text), {}};
}

std::string Party::str() const {
    if (std::holds_alternative<std::monostate>(address)) return name;
    if (const auto* email = std::get_if<EmailAddress>(&address)) return email->text;
    return name + '@' + to_string(address);
}

}  // namespace core
