// The part of Intake that takes netmail, and answers it.
#include "core/text.hpp"
#include "fido/gate.hpp"
#include "toss/intake.hpp"
#include "toss/netmail_router.hpp"

namespace toss {
namespace {

core::Party in_utf8(const core::Message& message, const core::Party& party) {
    return {message.utf8(party.name), party.address};
}

// The route to it may differ from copy to copy; the place, the whole name and a GroupMail conference do not.
std::string destination_of(const core::Message& message) {
    const auto* route = std::get_if<core::QwkRoute>(&message.to.address);
    const std::string place =
        route != nullptr && !route->hops.empty() ? route->hops.back().str() : core::to_string(message.to.address);
    return fmt::format("to {} at {} in {}", core::lower(message.utf8(core::trim(message.to.name))), place,
                       message.control(core::Format::fido, "AREA").value_or(""));
}

}  // namespace

bool is_robot(std::string_view name) {
    return core::is_among(core::trim(name.substr(0, name.find('@'))),
                          {"MAILER-DAEMON", "qwkhub", "AreaFix", "AreaMgr", "ConfMgr", "FileFix", "AllFix", "PING",
                           "PONG", "SBBSecho", "CrashMail", "hpt"});
}

Verdict Intake::netmail(const hub::Link* source, core::Message message, const hub::Link* by) {
    message.is_private = message.is_private || by == nullptr;
    const Sighting sighting = look(source, hub::AreaKey::netmail, message, destination_of(message));
    Way way =
        by != nullptr ? Way{by, in_utf8(message, message.to)} : find_way(hub_, in_utf8(message, message.to), source);
    const bool has_arrived = way.link != nullptr && std::holds_alternative<std::monostate>(way.to.address);
    // Where the links keep no route, a loop shows as the same netmail coming by another link. In a retry the
    // sender may have become a link since.
    const bool came_another_way =
        !is_retry_ && sighting.original && sighting.original->link != sighting.print.link && by == nullptr;
    if (!has_arrived && (came_another_way || message.route.contains(hub_.config.hub.id))) {
        return bounce(source, std::move(message),
                      fmt::format("it is going round in a loop, and came to {} twice", hub_.config.hub.id));
    }
    if (sighting.original) return refuse_duplicate(sighting, message);
    learn_routes(source, message, true);
    if (way.link == nullptr) return return_to_author(sighting, source, message, way.why_not);
    if (message.utf8(message.to.name) != way.to.name) message.to.name = message.encode(way.to.name);
    message.to.address = std::move(way.to.address);
    send(sighting, *way.link, message);
    count(tally_.admitted);
    return Verdict::admitted;
}

Verdict Intake::bounce(const hub::Link* source, core::Message message, std::string_view reason) {
    message.is_private = true;
    // Its own scope: a netmail that loops has passed here before.
    const Sighting sighting = look(source, hub::AreaKey::netmail, message, "bounced " + destination_of(message));
    if (sighting.original) return refuse_duplicate(sighting, message);
    return return_to_author(sighting, source, message, reason);
}

bool Intake::reply(const hub::Link* source, const core::Message& request, std::string from, std::string subject,
                   std::string text) {
    core::Message answer = compose(hub_.config.hub, std::move(from), std::move(subject), std::move(text));
    answer.is_private = true;
    answer.parent = request.id;
    Way way{source, in_utf8(request, request.from)};
    const bool has_no_address = std::holds_alternative<std::monostate>(way.to.address);
    if (source == nullptr || source->is_built_in()) {
        way = find_way(hub_, way.to, nullptr);
        if (way.link == nullptr) return false;
    } else if (source->is_reader()) {
        way.to = {source->user, {}};
    } else if (source->is_qwk_system() && has_no_address) {
        way.to.address = request.route.hops.empty() ? core::QwkRoute{{source->qwk_id()}} : request.route;
    } else if (source->type == hub::LinkType::fido) {
        if (has_no_address) way.to.address = source->address;
        if (hub_.config.fido.mailer == hub::Mailer::msg)
            way.link = &hub_.roster.built_in(hub::LinkType::netmail_folder);
    }
    answer.to = std::move(way.to);
    const Sighting sighting = look(nullptr, hub::AreaKey::netmail, answer, destination_of(answer));
    send(sighting, *way.link, answer);
    return true;
}

void Intake::send(const Sighting& sighting, const hub::Link& link, core::Message& message) {
    const bool enters_fido = link.type == hub::LinkType::fido || link.type == hub::LinkType::netmail_folder;
    if (enters_fido && (std::holds_alternative<core::QwkRoute>(message.from.address) ||
                        std::holds_alternative<core::EmailAddress>(message.from.address))) {
        const core::Party author = in_utf8(message, message.from);
        const std::string alias = fido_alias(author);
        hub_.store.routes.set_alias(alias, author);
        message.from = {alias, {}};
    }
    const hub::MessageKey key = store(sighting, message);
    hub_.store.queue.add(link.key, {key});
    if (!enters_fido || message.format == core::Format::fido || !message.id.fido.empty()) return;
    // A reply will name it by the MSGID that it gets under one of our addresses.
    for (const core::FidoAddress& ours : hub_.config.hub.addresses)
        hub_.store.prints.add_id(key, hub::hash_of_id(fido::netmail_msgid(ours, message.id.internet)));
}

Verdict Intake::return_to_author(const Sighting& sighting, const hub::Link* source, core::Message& message,
                                 std::string_view reason) {
    const std::string author = message.utf8(message.from.name), subject = message.utf8(message.subject);
    if (is_robot(author))
        return hold(hub::netmail_label, message, fmt::format("{}; a robot's mail is not bounced", reason));
    const std::string text = fmt::format(
        "Your message could not be delivered: {}.\n\nIt was for {}, dated {}, with the subject \"{}\". It read:\n\n{}",
        reason, in_utf8(message, message.to).str(), message.written.clock.iso(), subject, core::plain_text(message));
    if (!reply(source, message, "MAILER-DAEMON", "Undeliverable: " + subject, text))
        return hold(hub::netmail_label, message, fmt::format("{}; its author cannot be reached either", reason));
    store(sighting, message);
    problems.warn(fmt::format("netmail from {} was bounced: {}", author, reason));
    count(tally_.admitted);
    return Verdict::bounced;
}

}  // namespace toss
