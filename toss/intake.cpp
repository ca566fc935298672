#include "toss/intake.hpp"

#include "core/scratch.hpp"
#include "hub/duplicates.hpp"
#include "toss/distribution.hpp"

namespace toss {
namespace {

hub::LinkKey key_of(const hub::Link* link) {
    return link != nullptr ? link->key : hub::LinkKey::hub;
}

}  // namespace

core::Message compose(const hub::Identity& hub, std::string from, std::string subject, std::string text) {
    core::Message message;
    message.from.name = std::move(from);
    message.to.name = "All";
    message.subject = std::move(subject);
    message.written = core::LocalTime::at(core::now());
    message.body = std::move(text);
    if (!message.body.empty() && !message.body.ends_with('\n')) message.body += '\n';
    std::string host = core::lower(hub.id.str());
    std::replace_if(
        host.begin(), host.end(), [](char c) { return !core::is_letter(c) && !core::is_digit(c); }, '-');
    message.id.internet = fmt::format("<{}@{}.invalid>", core::random_token(), host);
    return message;
}

Intake::Intake(Hub& hub, Report& report, hub::PacketKey packet, bool is_retry)
    : hub_(hub), report_(report), packet_(packet), is_retry_(is_retry) {}

void Intake::sent_by(const hub::Link* link, std::string who) {
    tally_.link = link;
    tally_.sender = std::move(who);
    if (link != nullptr) tally_.sender = link->name.str();
}

Verdict Intake::post(const hub::Link* source, const hub::Area& area, core::Message message) {
    const Sighting sighting = look(source, area.key, message);
    if (sighting.original) return refuse_duplicate(sighting, message);
    if (source != nullptr && !source->is_built_in() && !hub_.roster.may_post(*source, area)) {
        const bool is_read_only = hub_.roster.is_read_only(*source, area);
        return hold(area.tag.str(), message,
                    fmt::format(fmt::runtime(is_read_only ? "{1} is read-only for {0}"
                                                          : "{0} is not linked to {1}; add it to the link's areas"),
                                source->name, area.tag));
    }
    if (const auto loop = find_loop(hub_.config.hub, message, source))
        return hold(area.tag.str(), message, "a loop: " + *loop);
    if (sighting.id_was_known)
        problems.warn(fmt::format("{} in {} is known on a different text; taken as a new message",
                                  message.utf8(message.id.either()), area.tag));
    learn_routes(source, message, false);
    distribute(sighting, source, area, message);
    return Verdict::admitted;
}

hub::MessageKey Intake::release(const hub::Link* source, const hub::Area& area, core::Message message) {
    const Sighting sighting = look(source, area.key, message);
    distribute(sighting, source, area, message);
    return tally_.last;
}

Verdict Intake::hold(std::string_view area, const core::Message& message, std::string reason) {
    constexpr std::size_t most_listed = 1000, longest = 200;
    const auto shown = [&](std::string_view field) { return message.utf8(core::cut(field, longest, message.charset)); };
    if (tally_.held_items.size() < most_listed) {
        reason = core::printable(reason);
        tally_.held_items.push_back({std::move(reason), core::printable(area.empty() ? hub::netmail_label : area),
                                     shown(message.from.name), shown(message.subject), shown(message.id.either())});
    }
    count(tally_.held);
    return Verdict::held;
}

bool Intake::is_new_request(const hub::Link* source, const core::Message& request, std::string_view scope) {
    // To the second, where the format has seconds: asking again later is a new request.
    const std::string whose =
        fmt::format("request {} {} {}", hub::raw(key_of(source)), request.written.clock.second, scope);
    const Sighting sighting = look_for(hub_.store.prints, request, hub::AreaKey::netmail, key_of(source), whose);
    count(sighting.original ? tally_.duplicates : tally_.admitted);
    if (!sighting.original) hub_.store.prints.add(sighting.print, now_);
    return !sighting.original;
}

Sighting Intake::look(const hub::Link* source, hub::AreaKey area, core::Message& message, std::string_view scope) {
    message.id.unmask();
    message.parent.unmask();
    return look_for(hub_.store.prints, message, area, key_of(source), scope);
}

Verdict Intake::refuse_duplicate(const Sighting& sighting, const core::Message& message) {
    const hub::Print& original = sighting.original.value();
    count(tally_.duplicates);
    if (is_retry_) return Verdict::duplicate;
    // A reply may name the message by this copy's ID.
    if (sighting.print.internet_id != original.internet_id)
        hub_.store.prints.add_id(original.message, sighting.print.internet_id);
    if (sighting.print.fido_id != original.fido_id) hub_.store.prints.add_id(original.message, sighting.print.fido_id);
    hub::keep_duplicate(hub_.store.database, {original.message, original.area, {}, sighting.print.link, packet_, now_},
                        message);
    return Verdict::duplicate;
}

hub::MessageKey Intake::store(Sighting sighting, core::Message& message) {
    hub::Print& print = sighting.print;
    if (message.id.empty()) message.id = core::made_id(print.fingerprint);
    if (message.id.is_made()) print.made_id = hub::hash_of_id(message.id.internet);
    complete_parent(hub_.store, print.area, message.parent);
    tally_.last = hub_.store.prints.add(print, now_);
    hub_.store.messages.add({tally_.last, print.area, {}, print.link, packet_, now_}, message);
    return tally_.last;
}

void Intake::distribute(const Sighting& sighting, const hub::Link* source, const hub::Area& area,
                        core::Message& message) {
    const hub::MessageKey key = store(sighting, message);
    const Distribution distribution(hub_, area, message, source);
    for (const hub::Link* link : hub_.roster.receivers(area)) {
        if (sighting.was_rescanned && link->is_reader()) continue;
        if (!distribution.withheld_from(*link)) hub_.store.queue.add(link->key, {key});
    }
    count(tally_.admitted);
}

void Intake::learn_routes(const hub::Link* source, const core::Message& message, bool is_netmail) {
    if (source == nullptr || !source->is_qwk_system()) return;
    hub_.store.routes.learn(source->key, message.route);
    const auto* fido = std::get_if<core::FidoAddress>(&message.from.address);
    if (is_netmail && fido != nullptr) hub_.store.routes.learn(source->key, *fido);
}

void Intake::count(std::uint64_t& counter) {
    ++counter;
    const std::uint64_t total = tally_.admitted + tally_.duplicates + tally_.held;
    if (total % 1000 == 0 && report_.progress)
        report_.progress(fmt::format("reading mail from {}: {} messages", tally_.sender, total));
}

}  // namespace toss
