#include "toss/rules/correspondents.hpp"

#include "core/text/letters.hpp"
#include "core/text/spelling.hpp"
#include "hub/config/readers.hpp"

namespace toss {
namespace {

std::string folded(std::string_view utf8) {
    std::string text;
    for (const char32_t code : core::fold_case(core::code_points(core::trim(utf8), core::Charset::utf8)))
        core::append_utf8(text, code);
    return text;
}

// A reply's subject gains "Re: ", and may then be cut to 25 bytes.
std::string topic_of(const core::Message& message) {
    constexpr std::size_t kept = 20;
    const std::string subject = core::convert(message.subject, message.charset, core::Charset::ascii);
    std::string_view topic = core::trim(subject);
    while (core::istarts_with(topic, "Re:")) topic = core::trim(topic.substr(3));
    return core::lower(core::trim(topic.substr(0, kept)));
}

// The aliases of one author as one user of one system knows them. No name in a message holds a line break.
struct Aliases {
    std::string by_user_and_topic, by_user, by_topic;
};

Aliases aliases_for(const hub::Link& link, const core::Party& user, std::string_view author,
                    const core::Message& message) {
    const auto* route = std::get_if<core::QwkRoute>(&user.address);
    const core::QwkId system = route != nullptr && !route->hops.empty() ? route->hops.back() : link.qwk_id();
    const auto alias = [&](std::string_view name, std::string_view topic) {
        return fmt::format("\n{}\n{}\n{}\n{}\n{}", hub::raw(link.key), system, folded(author), name, topic);
    };
    const std::string name = "to " + folded(user.name), topic = "about " + topic_of(message);
    return {alias(name, topic), alias(name, ""), alias("", topic)};
}

bool has_address(const core::Party& party) {
    return !std::holds_alternative<std::monostate>(party.address);
}

}  // namespace

void Correspondents::note(const hub::Link& link, const hub::StoredMessage& netmail) {
    const core::Party& author = netmail.envelope.origin;
    if (std::holds_alternative<core::QwkRoute>(author.address)) return;
    const core::Party user = netmail.message.in_utf8(netmail.message.to);
    const Aliases aliases = aliases_for(link, user, author.name, netmail.message);
    noted_.emplace_back(aliases.by_user_and_topic, author);
    noted_.emplace_back(aliases.by_user, author);
    // The sysop answers under another name.
    if (core::iequals(user.name, "Sysop")) noted_.emplace_back(aliases.by_topic, author);
}

// An alias that two authors share is left with no address.
void Correspondents::commit() {
    for (const auto& [alias, author] : noted_) {
        const auto known = hub_.store.routes.resolve_alias(alias);
        hub_.store.routes.set_alias(alias,
                                    !known || known->address == author.address ? author : core::Party{author.name});
    }
}

std::optional<core::Party> Correspondents::find(const hub::Link& link, const hub::StoredMessage& netmail) const {
    const std::string& name = netmail.envelope.recipient.name;
    const Aliases aliases = aliases_for(link, netmail.envelope.origin, name, netmail.message);
    const bool is_user_here = core::iequals(name, "Sysop") || core::is_same_name(name, hub_.config.identity.sysop) ||
                              hub::user_named(hub_.config, name) != nullptr;
    const bool is_reply = core::istarts_with(core::trim(netmail.message.subject), "Re:");
    if (is_user_here && !is_reply) return std::nullopt;
    for (const std::string* alias : {&aliases.by_user_and_topic, &aliases.by_user, &aliases.by_topic}) {
        if (is_user_here && alias != &aliases.by_user_and_topic) break;
        if (auto author = hub_.store.routes.resolve_alias(*alias)) return has_address(*author) ? author : std::nullopt;
    }
    return std::nullopt;
}

}  // namespace toss
