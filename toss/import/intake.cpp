#include "toss/import/intake.hpp"

#include <algorithm>

#include "core/os/scratch.hpp"
#include "toss/rules/delivery_rules.hpp"
#include "toss/rules/envelopes.hpp"
#include "toss/rules/private_posts.hpp"
#include "toss/rules/relay.hpp"

namespace toss {
namespace {

// If the post's QWK route or PATH shows that it has already passed through this hub, says how.
std::optional<std::string> find_loop(const hub::Identity& hub, const core::Message& message, const hub::Link* source) {
    if (message.route.contains(hub.id)) return fmt::format("its route {} holds this hub's ID", message.route.str());
    // Points are exempt. A point may put its boss (us) in PATH, and if we are a point, PATH shows only our boss.
    if (source == nullptr || !source->has_fido_address() || source->fido_address().point != 0 || message.is_rescanned)
        return std::nullopt;
    for (const core::FidoAddress& ours : hub.addresses) {
        if (ours.point != 0 || ours.zone != source->fido_address().zone) continue;
        if (std::find(message.path.begin(), message.path.end(), ours.net_node()) != message.path.end())
            return fmt::format("its PATH holds this hub's address {}", ours.str());
    }
    return std::nullopt;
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
    : history(hub, is_retry), hub_(hub), report_(report), packet_(packet), is_retry_(is_retry) {}

void Intake::set_sender(const hub::Link* link, std::string who) {
    tally_.link = link;
    tally_.sender = std::move(who);
    if (link != nullptr) tally_.sender = link->name.str();
}

Verdict Intake::post(const hub::Link* source, const hub::Area& area, core::Message message) {
    hub::StoredMessage post = arrive(source, area.key, std::move(message));
    const DuplicateCheck check = history.check(post);
    if (check.original) return refuse_duplicate(check, post);
    if (source != nullptr && !hub_.rules().may_post(*source, area)) {
        const bool is_read_only = hub_.roster.is_read_only(*source, area);
        return hold(area.tag.str(), post.message,
                    fmt::format(fmt::runtime(is_read_only ? "{1} is read-only for {0}"
                                                          : "{0} is not linked to {1}; add it to the link's areas"),
                                source->name, area.tag));
    }
    if (const auto loop = find_loop(hub_.config.identity, post.message, source))
        return hold(area.tag.str(), post.message, "a loop: " + *loop);
    if (auto reason = suspected_loop(check, post)) return hold(area.tag.str(), post.message, std::move(*reason));
    if (check.id_was_known)
        problems.warn(fmt::format("{} in {} is known on a different text; taken as a new message",
                                  post.message.utf8(post.message.id.either()), area.tag));
    learn_routes(post);
    return distribute(check, post);
}

Verdict Intake::write(const hub::Area& area, core::Message message) {
    hub::StoredMessage post = arrive(nullptr, area.key, std::move(message));
    return distribute(PacketHistory::unchecked(post), post);
}

bool Intake::is_known(const hub::Area& area, const core::Message& message) {
    const hub::StoredMessage post = arrive(nullptr, area.key, message);
    return find_duplicate(hub_, post, {content_hash(post.message)}).original.has_value();
}

Verdict Intake::hold(std::string_view area, const core::Message& message, std::string reason) {
    constexpr std::size_t max_listed = 1000, longest = 200;
    const auto shown = [&](std::string_view field) { return message.utf8(core::cut(field, longest, message.charset)); };
    if (tally_.held_items.size() < max_listed) {
        reason = core::printable(reason);
        tally_.held_items.push_back({std::move(reason), core::printable(area.empty() ? hub::netmail_label : area),
                                     shown(message.from.name), shown(message.subject), shown(message.id.either())});
    }
    count(tally_.held);
    return Verdict::held;
}

bool Intake::is_new_request(const hub::Link* source, const core::Message& request, std::string_view scope) {
    const hub::MessageInfo info{.source = source != nullptr ? source->key : hub::LinkKey::hub, .arrived = now_};
    const bool is_new = history.add_request({info, {}, request}, scope);
    count(is_new ? tally_.admitted : tally_.duplicates);
    return is_new;
}

hub::StoredMessage Intake::arrive(const hub::Link* source, hub::AreaKey area, core::Message message) {
    hub::StoredMessage mail = with_envelope(hub_, source, area, std::move(message));
    mail.packet = packet_;
    mail.arrived = now_;
    return mail;
}

Verdict Intake::refuse_duplicate(const DuplicateCheck& check, const hub::StoredMessage& mail) {
    const hub::HistoryEntry& original = check.original.value();
    count(tally_.duplicates);
    // A retry sees the first try's messages again: don't list them as duplicates. Version 1 history can't tell which.
    if (is_retry_ && (check.is_identical || !original.content)) return Verdict::duplicate;
    history.add_copy(check);
    hub_.store.duplicates.add(original.message, mail);
    return Verdict::duplicate;
}

// A reader forwards nothing, so it cannot be in a loop. A retry means that the sysop accepts the message.
std::optional<std::string> Intake::suspected_loop(const DuplicateCheck& check, const hub::StoredMessage& mail) const {
    if (!check.may_be_loop || is_retry_ || mail.envelope.network == core::Format::local) return std::nullopt;
    return "it looks like several earlier messages, and may be going round a ring; "
           "if it is a new message, a retry lets it through";
}

Verdict Intake::distribute(const DuplicateCheck& check, hub::StoredMessage& post) {
    if (auto recipient = netmail_recipient_of(hub_, post)) {
        post.area = hub::AreaKey::netmail;
        post.message.to = {post.message.encode(recipient->party.name), recipient->party.address};
        post.envelope.recipient = std::move(recipient->party);
        post.envelope.may_send_email = true;
        const hub::Link* next_hop = hub_.rules().route(post).link;
        const bool stays_in_network =
            next_hop != nullptr && recipient->by != nullptr &&
            (next_hop->is_built_in() || next_hop->is_reader() || next_hop->network() == recipient->by->network());
        if (recipient->by != nullptr && !stays_in_network) {
            post.envelope.routing = hub::Routing::via_link;
            post.envelope.via = recipient->by->key;
        }
        return check_and_route(post, true).verdict;
    }

    const hub::Area& area = *hub_.roster.area(post.area);
    if (const hub::Link* relay_link = hub_.relay().link_for(area)) post.envelope.via = relay_link->key;
    post.envelope.follows_rescan = check.was_rescanned;
    DeliveryRules& rules = hub_.rules();
    const std::vector<const hub::Link*>& audience = rules.audience(area);
    const auto takes_it = [&](const hub::Link* link) {
        return link->key != post.source && rules.decide(post, link->key, Occasion::arrival).is_to_be_queued();
    };
    // Only local private posts are bounced. Another system's goes to every system, so most copies find no addressee.
    if (post.message.is_private && post.envelope.network == core::Format::local &&
        std::ranges::none_of(audience, takes_it)) {
        const std::string reason = fmt::format("it is private, and no link that gets {} can take it to {}", area.tag,
                                               post.message.utf8(post.message.to.name));
        if (post.source != hub::LinkKey::hub) return return_to_author(check, post, reason).verdict;
        problems.warn(reason);
    }

    store(check, post);
    for (const hub::Link* link : audience) {
        Decision decision = rules.decide(post, link->key, Occasion::arrival);
        if (decision.is_to_be_queued())
            hub_.store.queue.add(link->key, {post.key});
        else if (link->key != post.source)  // no outcome is needed for the source: the message records it
            hub_.store.outcomes.record({link->key, hub::OutcomeKind::withheld, std::move(decision.reason)}, {post.key});
    }
    count(tally_.admitted);
    return Verdict::admitted;
}

void Intake::store(const DuplicateCheck& check, hub::StoredMessage& mail) {
    history.add(check, mail);
    hub_.store.messages.add(mail);
    tally_.last = mail.key;
}

void Intake::learn_routes(const hub::StoredMessage& mail) {
    if (mail.envelope.network != core::Format::qwk) return;
    hub_.store.routes.learn(mail.source, mail.message.route);
    const auto* fido = std::get_if<core::FidoAddress>(&mail.envelope.origin.address);
    if (mail.area == hub::AreaKey::netmail && fido != nullptr) hub_.store.routes.learn(mail.source, *fido);
}

void Intake::count(std::uint64_t& counter) {
    ++counter;
    const std::uint64_t total = tally_.admitted + tally_.duplicates + tally_.held;
    if (total % 1000 == 0 && report_.progress)
        report_.progress(fmt::format("reading mail from {}: {} messages", tally_.sender, total));
}

}  // namespace toss
