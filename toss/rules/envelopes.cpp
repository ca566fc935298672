#include "toss/rules/envelopes.hpp"

#include <algorithm>

#include "core/text/spelling.hpp"
#include "toss/rules/correspondents.hpp"

namespace toss {
namespace {

// Whether the address is this hub's, or that of one of its links, points or readers.
bool is_known_here(const Hub& hub, const core::Address& address) {
    if (const auto* fido = std::get_if<core::FidoAddress>(&address)) {
        return hub.config.identity.owns(*fido) || hub.config.identity.owns(fido->boss()) ||
               hub.roster.link(*fido) != nullptr || hub.roster.link(fido->boss()) != nullptr;
    }
    const std::string email = core::to_string(address);
    return std::ranges::any_of(hub.config.links,
                               [&](const hub::Link& link) { return core::iequals(link.email, email); });
}

// Replaces a Fido or e-mail sender address with the QWK route, if the link is not trusted or the address is known here.
void replace_untrusted_sender(const Hub& hub, const hub::Link& source, hub::StoredMessage& mail) {
    core::Party& from = mail.message.from;
    const bool is_gated = std::holds_alternative<core::FidoAddress>(from.address) ||
                          std::holds_alternative<core::EmailAddress>(from.address);
    if (!is_gated) return;
    const bool is_forged = is_known_here(hub, from.address);
    if (source.trust_routes && !is_forged) return;
    // With the address in the name, the node can pass an answer on.
    if (mail.area == hub::AreaKey::netmail && !is_forged) from.name = from.str();
    from.address = mail.message.route;
}

// Strips one of the hub's own addresses from the recipient. True if that reveals another address, to be checked next.
bool strip_own_address(Hub& hub, hub::Envelope& envelope) {
    core::Party& to = envelope.recipient;
    if (auto* route = std::get_if<core::QwkRoute>(&to.address)) {
        const auto ours = std::find(route->hops.rbegin(), route->hops.rend(), hub.config.identity.id);
        route->hops.erase(route->hops.begin(), ours.base());
        if (!route->hops.empty()) return false;
    } else if (const auto* fido = std::get_if<core::FidoAddress>(&to.address)) {
        if (!hub.config.identity.owns(*fido)) return false;
        if (auto author = hub.store.routes.resolve_alias(to.name)) {
            to = std::move(*author);
            envelope.may_send_email = true;
            return true;
        }
    } else if (std::holds_alternative<core::EmailAddress>(to.address)) {
        return false;
    }
    to = core::Party::parse(to.name);
    return !std::holds_alternative<std::monostate>(to.address);
}

}  // namespace

hub::StoredMessage with_envelope(Hub& hub, const hub::Link* source, hub::AreaKey area, core::Message message) {
    hub::StoredMessage mail{
        {.area = area, .source = source != nullptr ? source->key : hub::LinkKey::hub}, {}, std::move(message)};
    mail.message.id.to_native();
    mail.message.parent.to_native();
    hub::Envelope& envelope = mail.envelope;
    if (source != nullptr) {
        envelope.network = source->network();
        envelope.zone = source->zone();
        if (source->has_qwk_id()) replace_untrusted_sender(hub, *source, mail);
    }
    envelope.origin = mail.message.in_utf8(mail.message.from);
    if (area != hub::AreaKey::netmail) return mail;
    envelope.may_send_email = envelope.network == core::Format::local;
    envelope.recipient = mail.message.in_utf8(mail.message.to);
    while (strip_own_address(hub, envelope)) continue;
    if (source == nullptr || !source->has_qwk_id() ||
        !std::holds_alternative<std::monostate>(envelope.recipient.address))
        return mail;
    if (auto author = Correspondents(hub).find(*source, mail)) {
        envelope.recipient = std::move(*author);
        envelope.may_send_email = true;
    }
    return mail;
}

std::uint16_t source_zone(const hub::Roster& roster, const hub::StoredMessage& mail) {
    if (mail.envelope.zone != 0 || mail.envelope.network != core::Format::fido) return mail.envelope.zone;
    const hub::Link* source = roster.link(mail.source);
    return source != nullptr ? source->zone() : std::uint16_t{0};
}

const hub::Link* unchanged_source(const hub::Roster& roster, const hub::StoredMessage& mail) {
    const hub::Link* source = roster.link(mail.source);
    if (source == nullptr || source->is_built_in()) return source;
    const bool is_same = source->network() == mail.envelope.network &&
                         (!source->is_reader() || core::is_same_name(source->user, mail.envelope.origin.name));
    return is_same ? source : nullptr;
}

}  // namespace toss
