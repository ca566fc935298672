#include "soup/article/address_book.hpp"

#include <algorithm>

namespace soup {
namespace {

constexpr std::size_t longest_local_part = 64;
constexpr std::size_t longest_address = 254;

bool is_alphanumeric(char c) {
    return core::is_letter(c) || core::is_digit(c);
}

bool is_dotted(std::string_view text, std::string_view symbols) {
    const auto is_allowed = [&](char c) {
        return is_alphanumeric(c) || c == '.' || symbols.find(c) != std::string_view::npos;
    };
    return !text.empty() && !text.starts_with('.') && !text.ends_with('.') &&
           text.find("..") == std::string_view::npos && std::ranges::all_of(text, is_allowed);
}

// What a label cannot hold becomes a hyphen and two hex digits.
std::string domain_label(std::string_view name) {
    std::string label;
    for (const char c : name) {
        label +=
            is_alphanumeric(c) ? std::string(1, core::lower(c)) : fmt::format("-{:02x}", static_cast<unsigned char>(c));
    }
    return label;
}

std::string unescaped(std::string_view text, char escape) {
    std::string plain;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const bool may_be_escape = text[i] == escape && i + 2 < text.size();
        const auto code = may_be_escape ? core::parse_number<std::uint8_t>(text.substr(i + 1, 2), 16) : std::nullopt;
        plain += code ? static_cast<char>(*code) : text[i];
        i += code ? 2 : 0;
    }
    return plain;
}

// A space is '_' and other symbols are =XX. A name that grows too long so, as a Cyrillic one does, is '+' and base64.
std::string local_part_of(std::string_view name) {
    if (name.empty()) return "=";
    std::string local;
    for (const char c : name) {
        if (is_alphanumeric(c) || (c == '-' && !local.empty())) {
            local += c;
        } else {
            local += c == ' ' ? "_" : fmt::format("={:02X}", static_cast<unsigned char>(c));
        }
    }
    if (local.size() <= longest_local_part) return local;
    constexpr std::size_t longest_name = 150;
    local = '+' + encode_base64(core::cut(name, longest_name, core::Charset::utf8));
    std::erase_if(local, [](char c) { return c == '\n' || c == '='; });
    return local;
}

std::string name_in(std::string_view local_part) {
    if (local_part == "=") return {};
    std::string spaced(local_part);
    std::ranges::replace_if(
        spaced, [](char c) { return c == '_' || c == '.'; }, ' ');
    return core::one_line(
        guess_utf8(spaced.starts_with('+') ? decode_base64(spaced.substr(1)) : unescaped(spaced, '=')));
}

std::string fido_labels(const core::FidoAddress& address) {
    return fmt::format("{}f{}.n{}.z{}.{}{}", address.point == 0 ? "" : fmt::format("p{}.", address.point), address.node,
                       address.net, address.zone, domain_label(address.domain), address.domain.empty() ? "" : ".");
}

std::optional<core::Address> fido_address_in(std::string_view labels) {
    const auto take = [&](char letter) -> std::optional<std::uint16_t> {
        if (!labels.starts_with(letter)) return std::nullopt;
        return core::parse_number<std::uint16_t>(core::take_until(labels, '.').substr(1));
    };
    const auto point = labels.starts_with('p') ? take('p') : std::uint16_t{0};
    const auto node = take('f');
    const auto net = take('n');
    const auto zone = take('z');
    if (!point || !node || !net || !zone) return std::nullopt;
    return core::FidoAddress{*zone, *net, *node, *point, unescaped(labels, '-')};
}

std::optional<core::Address> qwk_route_in(std::string_view labels) {
    std::string hops;
    for (const std::string_view label : core::split(labels, '.'))
        hops = unescaped(label, '-') + (hops.empty() ? "" : "/") + hops;
    if (auto route = core::QwkRoute::parse(hops)) return std::move(*route);
    return std::nullopt;
}

bool remove_suffix(std::string_view& text, std::string_view suffix) {
    if (!text.ends_with(suffix)) return false;
    text.remove_suffix(suffix.size());
    return true;
}

}  // namespace

bool is_plain_address(std::string_view address) {
    if (address.size() > longest_address || address.starts_with('-')) return false;
    const std::string_view local = core::take_until(address, '@');
    return is_dotted(local, "#$%&'*+-/=^_{}~") && is_dotted(address, "-_");
}

Mailbox AddressBook::mailbox_of(const core::Party& party) const {
    std::string labels;
    if (const auto* email = std::get_if<core::EmailAddress>(&party.address)) {
        if (is_plain_address(email->text)) return {party.name, email->text};
        return {party.name, fmt::format("{}@other.{}", local_part_of(email->text), domain_)};
    }
    if (const auto* fido = std::get_if<core::FidoAddress>(&party.address)) {
        labels = fido_labels(*fido) + "fido.";
    } else if (const auto* route = std::get_if<core::QwkRoute>(&party.address);
               route != nullptr && !route->hops.empty()) {
        for (const core::QwkId& hop : route->hops) labels.insert(0, domain_label(hop.str()) + '.');
        labels += "qwk.";
    } else {
        const auto user =
            std::ranges::find_if(users_, [&](const Mailbox& known) { return core::iequals(known.name, party.name); });
        if (user != users_.end() && is_plain_address(user->address)) return {party.name, user->address};
    }
    return {party.name, fmt::format("{}@{}{}", local_part_of(party.name), labels, domain_)};
}

bool AddressBook::is_ours(std::string_view address) const {
    return core::iends_with(address, '@' + domain_) || core::iends_with(address, '.' + domain_) ||
           std::ranges::any_of(users_, [&](const Mailbox& user) { return core::iequals(user.address, address); });
}

std::optional<core::Party> AddressBook::party_of(const Mailbox& mailbox) const {
    for (const Mailbox& user : users_) {
        if (core::iequals(user.address, mailbox.address)) return core::Party{user.name};
    }
    std::string_view rest = mailbox.address;
    const std::string_view local = core::take_until(rest, '@');
    const std::string host = core::lower(rest);
    if (host == domain_) return core::Party{name_in(local)};
    if (host.empty()) return core::Party{std::string(local)};

    std::string_view labels = host;
    std::optional<core::Address> address;
    if (remove_suffix(labels, '.' + domain_)) {
        if (labels == "other") return core::Party{mailbox.name, core::EmailAddress{name_in(local)}};
        if (remove_suffix(labels, ".fido"))
            address = fido_address_in(labels);
        else if (remove_suffix(labels, ".qwk"))
            address = qwk_route_in(labels);
        if (!address) return std::nullopt;
    } else if (remove_suffix(labels, ".fidonet.org")) {
        address = fido_address_in(labels);
    } else if (auto typed = core::parse_address(rest);
               !std::holds_alternative<core::EmailAddress>(typed) && typed.index() != 0) {
        address = std::move(typed);
    }
    if (address) return core::Party{name_in(local), std::move(*address)};
    return core::Party{mailbox.name.empty() ? std::string(local) : mailbox.name, core::EmailAddress{mailbox.address}};
}

}  // namespace soup
