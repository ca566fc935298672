#include "toss/private_posts.hpp"

#include "core/spelling.hpp"
#include "toss/envelopes.hpp"

namespace toss {

std::optional<PrivateRecipient> netmail_recipient_of(Hub& hub, const hub::StoredMessage& post) {
    const core::Message& message = post.message;
    if (!message.is_private || message.kind != core::Kind::message || post.envelope.network == core::Format::fido)
        return std::nullopt;
    const bool is_local = post.envelope.network == core::Format::local;
    const std::string name = message.utf8(message.to.name);

    const auto parent = hub.store.messages.find(post.area, message.parent);
    if (parent && core::could_be_name(name, parent->envelope.origin.name)) {
        const core::Party& author = parent->envelope.origin;
        const bool is_fido = std::holds_alternative<core::FidoAddress>(author.address);
        // Another system's post goes on through the QWK network until it reaches the gate that the parent came by.
        const bool is_ours_to_gate = is_local || parent->envelope.network == core::Format::fido;
        if (is_fido ? is_ours_to_gate : is_local && std::holds_alternative<core::EmailAddress>(author.address))
            return PrivateRecipient{author, unchanged_source(hub.roster, *parent)};
        // "Sysop" is then the sysop of the system that the parent came from.
        if (parent->envelope.network != core::Format::local) return std::nullopt;
    }
    if (is_local && (core::is_same_name(name, "Sysop") || core::is_same_name(name, hub.config.hub.sysop)))
        return PrivateRecipient{{hub.config.hub.sysop, {}}};
    return std::nullopt;
}

}  // namespace toss
