#include "toss/rules/private_posts.hpp"

#include "core/text/spelling.hpp"
#include "toss/rules/envelopes.hpp"

namespace toss {
namespace {

std::string topic_of(const core::Message& message) {
    const std::string subject = message.utf8(message.subject);
    std::string_view topic = core::trim(subject);
    while (core::istarts_with(topic, "Re:")) topic = core::trim(topic.substr(3));
    return core::lower(topic);
}

// Some programs give no parent ID. The parent is then taken to be the addressee's last post with that subject.
std::optional<hub::StoredMessage> parent_of(Hub& hub, const hub::StoredMessage& post, const std::string& addressee) {
    if (!post.message.parent.empty()) return hub.store.messages.find(post.area, post.message.parent);
    constexpr std::int64_t max_read = 200;
    const std::string topic = topic_of(post.message);
    const std::int64_t last = hub::raw(hub.store.messages.range(post.area).high);
    for (std::int64_t number = last; !topic.empty() && number > std::max<std::int64_t>(0, last - max_read); --number) {
        auto earlier = hub.store.messages.find(post.area, hub::MessageNumber{number});
        if (earlier && core::could_be_name(addressee, earlier->envelope.origin.name) &&
            topic_of(earlier->message).starts_with(topic))
            return earlier;
    }
    return std::nullopt;
}

}  // namespace

std::optional<PrivateRecipient> netmail_recipient_of(Hub& hub, const hub::StoredMessage& post) {
    const core::Message& message = post.message;
    if (!message.is_private || message.kind != core::Kind::message || post.envelope.network == core::Format::fido)
        return std::nullopt;
    const bool is_local = post.envelope.network == core::Format::local;
    const std::string name = message.utf8(message.to.name);

    const auto parent = parent_of(hub, post, name);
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
    if (is_local && (core::is_same_name(name, "Sysop") || core::is_same_name(name, hub.config.identity.sysop)))
        return PrivateRecipient{{hub.config.identity.sysop, {}}};
    return std::nullopt;
}

}  // namespace toss
