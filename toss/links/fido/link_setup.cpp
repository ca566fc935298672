#include "toss/links/fido/link_setup.hpp"

namespace toss::fido_links {
namespace {

constexpr std::string_view archiver_note = "fido archiver";

// As in binkd, an address without a domain takes the domain of our own address in the same zone.
core::Path stem_as_seen_from(const hub::Config& config, const core::FidoAddress& own, core::FidoAddress node) {
    if (node.domain.empty() && own.zone == node.zone) node.domain = own.domain;
    return outbound_of(config).stem(node);
}

}  // namespace

fido::Outbound outbound_of(const hub::Config& config) {
    const core::FidoAddress home = config.identity.main_address();
    fido::Outbound outbound{{config.paths.fido_outbound, home.zone}, home.domain};
    for (const hub::FidoDomain& domain : config.fido.domains)
        outbound.domains[domain.name] = {domain.outbound, domain.zone};
    return outbound;
}

core::Path outbound_stem(const hub::Config& config, const hub::Link& link) {
    return stem_as_seen_from(config, style_for(config, link).own, link.fido_address());
}

core::Path outbound_stem(const hub::Config& config, const core::FidoAddress& node) {
    return stem_as_seen_from(config, config.identity.address_for(node), node);
}

fido::Flavour flavour_of(const hub::Link& link) {
    return fido::parse_flavour(link.fido().flavour).value();
}

fido::Style style_for(const hub::Config& config, const hub::Link& link) {
    return {link.fido().own_address.value_or(config.identity.address_for(link.fido_address())), config.fido.origin,
            link.fido().charset};
}

fido::Style style_for(const hub::Config& config, const core::FidoAddress& address) {
    return {config.identity.address_for(address), config.fido.origin, std::nullopt};
}

fido::Assumptions assumptions_for(const hub::Config& config, const hub::Link* link) {
    if (link == nullptr) return {config.fido.assume_charset, config.identity.main_address().zone};
    return {link->fido().assume_charset.value_or(link->fido().charset.value_or(config.fido.assume_charset)),
            link->fido_address().zone};
}

core::Archiver archiver_for(Hub& hub, const hub::Link& link) {
    return core::parse_archiver(hub.store.notes.get(link.key, archiver_note).value_or("")).value_or(link.archiver);
}

void choose_archiver(Hub& hub, const hub::Link& link, core::Archiver archiver) {
    if (archiver == link.archiver)
        hub.store.notes.erase(link.key, archiver_note);
    else
        hub.store.notes.set(link.key, archiver_note, core::to_string(archiver));
}

}  // namespace toss::fido_links
