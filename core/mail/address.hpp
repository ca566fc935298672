// Where a person or a system is: in a Fido network, down a QWK route, on the Internet, or here.
#pragma once

#include <variant>

#include "core/mail/names.hpp"

namespace core {

// An entry of SEEN-BY or PATH.
struct NetNode {
    std::uint16_t net = 0;
    std::uint16_t node = 0;
    friend auto operator<=>(const NetNode&, const NetNode&) = default;  // NOLINT(modernize-use-nullptr)
};

struct FidoAddress {
    std::uint16_t zone = 0;
    std::uint16_t net = 0;
    std::uint16_t node = 0;
    std::uint16_t point = 0;
    std::string domain;  // lower case; may be empty

    // zone:net/node[.point][@domain]
    static std::optional<FidoAddress> parse(std::string_view text);
    [[nodiscard]] std::string str() const;  // without the domain
    [[nodiscard]] std::string str_with_domain() const;
    [[nodiscard]] NetNode net_node() const { return {net, node}; }
    [[nodiscard]] FidoAddress boss() const { return {zone, net, node, 0, domain}; }

    // Domains count only where both have one.
    friend bool operator==(const FidoAddress& a, const FidoAddress& b);
};

// QWK systems, nearest first.
struct QwkRoute {
    std::vector<QwkId> hops;

    // A/B/C. Null if empty, or if a hop has white space or any of .:@ in it, or begins with a digit.
    static std::optional<QwkRoute> parse(std::string_view text);
    [[nodiscard]] std::string str() const;
    [[nodiscard]] bool contains(const QwkId& id) const;
    friend bool operator==(const QwkRoute&, const QwkRoute&) = default;
};

struct EmailAddress {
    std::string text;  // user@host
    friend bool operator==(const EmailAddress&, const EmailAddress&) = default;
};

// std::monostate: on this hub, or not known.
using Address = std::variant<std::monostate, FidoAddress, QwkRoute, EmailAddress>;

std::string to_string(const Address& address);
// The inverse of to_string; monostate for anything else.
Address parse_address(std::string_view text);

struct Party {
    std::string name;
    Address address;

    // "Name", "Name@1:2/3", "Name@HUB/NODE" or "user@example.org".
    static Party parse(std::string_view text);
    [[nodiscard]] std::string str() const;
    friend bool operator==(const Party&, const Party&) = default;
};

}  // namespace core
