#include "fido/kludge.hpp"

#include <array>
#include <utility>

namespace fido {
namespace {

constexpr std::array<std::pair<std::string_view, Key>, 17> kludge_keys{{
    {"MSGID", Key::msgid},
    {"REPLY", Key::reply},
    {"TZUTC", Key::tzutc},
    {"CHRS", Key::chrs},
    {"TID", Key::tid},
    {"PATH", Key::path},
    {"INTL", Key::intl},
    {"FMPT", Key::fmpt},
    {"TOPT", Key::topt},
    {"Via", Key::via},
    {"FLAGS", Key::flags},
    {"AREA", Key::area},
    {"CHARSET", Key::chrs},
    {"CODEPAGE", Key::codepage},
    {"TZUTCINFO", Key::tzutc},
    {"RESCANNED", Key::rescanned},
    {"SEEN-BY", Key::seen_by},
}};

std::optional<core::FidoAddress> first_address_in(std::string_view text) {
    while (!text.empty()) {
        std::string_view word = core::take_word(text);
        if (word.ends_with(',') || word.ends_with(';')) word.remove_suffix(1);
        // Some write the network first: fidonet#1:2/3.
        word.remove_prefix(word.find('#') + 1);
        if (auto address = core::FidoAddress::parse(word)) return address;
    }
    return std::nullopt;
}

}  // namespace

Kludge parse_kludge(std::string_view line) {
    while (line.starts_with(' ')) line.remove_prefix(1);
    std::size_t size = 0;
    while (size < line.size() && line[size] != ':' && line[size] != ' ') ++size;
    for (const auto& [name, key] : kludge_keys) {
        if (name.size() != size || !core::iequals(name, line.substr(0, size))) continue;
        std::string_view value = core::trim(line.substr(size));
        if (value.starts_with(':')) value = core::trim(value.substr(1));
        return {key, value};
    }
    return {};
}

std::optional<std::string_view> find_kludge(const core::Message& message, Key key) {
    for (const core::ControlLine& line : message.controls) {
        if (line.format != core::Format::fido) continue;
        if (const Kludge kludge = parse_kludge(line.text); kludge.key == key) return kludge.value;
    }
    return std::nullopt;
}

bool apply_addressing(const core::Message& message, core::FidoAddress& from, core::FidoAddress& to) {
    std::string_view intl = find_kludge(message, Key::intl).value_or("");
    const auto destination = core::FidoAddress::parse(core::take_word(intl));
    const auto origin = core::FidoAddress::parse(core::take_word(intl));
    const auto correct = [](core::FidoAddress& address, core::FidoAddress better) {
        if (better.point == 0) better.point = address.point;
        if (better.zone == 0) better.zone = address.zone;
        address = std::move(better);
    };
    if (destination && origin) {
        correct(to, *destination);
        correct(from, *origin);
    }
    const auto point = [&](Key key) {
        return core::parse_number<std::uint16_t>(find_kludge(message, key).value_or(""));
    };
    from.point = point(Key::fmpt).value_or(from.point);
    to.point = point(Key::topt).value_or(to.point);
    return destination && origin;
}

std::optional<core::FidoAddress> origin_address(std::string_view line) {
    const std::size_t open = line.rfind('(');
    if (open == std::string_view::npos) return std::nullopt;
    line.remove_prefix(open + 1);
    return first_address_in(core::take_until(line, ')'));
}

std::optional<core::FidoAddress> msgid_address(std::string_view msgid) {
    std::string_view word = core::take_word(msgid);
    if (auto address = core::FidoAddress::parse(word)) return address;
    // Synchronet writes number.area@1:2/3.
    core::take_until(word, '@');
    return core::FidoAddress::parse(word);
}

core::ControlLine via_line(const core::FidoAddress& own, core::Instant time) {
    const core::Clock at = core::Clock::utc(time);
    return {core::Format::fido,
            fmt::format("Via {} @{:04}{:02}{:02}.{:02}{:02}{:02}.UTC {}", own.str(), at.year, at.month, at.day, at.hour,
                        at.minute, at.second, product_name),
            true};
}

std::vector<core::FidoAddress> via_addresses(const core::Message& message) {
    std::vector<core::FidoAddress> addresses;
    for (const core::ControlLine& line : message.controls) {
        const Kludge kludge = parse_kludge(line.text);
        if (line.format != core::Format::fido || kludge.key != Key::via) continue;
        if (auto address = first_address_in(kludge.value)) addresses.push_back(std::move(*address));
    }
    return addresses;
}

}  // namespace fido
