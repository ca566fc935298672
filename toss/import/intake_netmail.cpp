// The part of Intake that takes netmail, and answers it.
#include "core/mail/body.hpp"
#include "toss/import/intake.hpp"
#include "toss/rules/delivery_rules.hpp"
#include "toss/rules/envelopes.hpp"

namespace toss {
namespace {

// The scope for netmail's duplicate check: addressee, final system and GroupMail conference. The route may vary.
std::string destination_of(const core::Message& message) {
    const auto* route = std::get_if<core::QwkRoute>(&message.to.address);
    const std::string place =
        route != nullptr && !route->hops.empty() ? route->hops.back().str() : core::to_string(message.to.address);
    return fmt::format("to {} at {} in {}", core::lower(message.utf8(core::trim(message.to.name))), place,
                       message.control(core::Format::fido, "AREA").value_or(""));
}

// Whether a duplicate netmail should be sent because its first copy never was: that copy was bounced and a route now
// exists, or it was put in the netmail folder, which the mailer no longer reads.
bool was_never_sent(Hub& hub, const hub::HistoryEntry& first, const hub::StoredMessage& again) {
    const hub::LinkKey folder = hub.roster.built_in(core::Format::local).key;
    const hub::Link* next_hop = hub.rules().route(again).link;
    if (next_hop == nullptr) return false;
    if (again.source == folder && first.link != folder && next_hop->key != folder && !next_hop->is_reader())
        return true;
    return hub.store.outcomes.was_bounced(first.message);
}

}  // namespace

bool is_robot(std::string_view name) {
    return core::iequals_any(core::trim(name.substr(0, name.find('@'))),
                             {"MAILER-DAEMON", "qwkhub", "AreaFix", "AreaMgr", "ConfMgr", "FileFix", "AllFix", "PING",
                              "PONG", "SBBSecho", "CrashMail", "hpt"});
}

NetmailResult Intake::netmail(const hub::Link* source, core::Message message) {
    message.is_private = true;
    hub::StoredMessage netmail = arrive(source, hub::AreaKey::netmail, std::move(message));
    return check_and_route(netmail);
}

NetmailResult Intake::write(core::Message netmail) {
    netmail.is_private = true;
    hub::StoredMessage mail = arrive(nullptr, hub::AreaKey::netmail, std::move(netmail));
    return route(PacketHistory::unchecked(mail, destination_of(mail.message)), mail);
}

void Intake::pass_to_relay(const hub::Link* source, const hub::Link& uplink, core::Message message) {
    message.to.address = uplink.address;
    hub::StoredMessage netmail = arrive(source, hub::AreaKey::netmail, std::move(message));
    netmail.envelope.routing = hub::Routing::relayed;
    netmail.envelope.via = uplink.key;
    check_and_route(netmail);
}

void Intake::request(const hub::Link& link, core::Message message) {
    hub::StoredMessage netmail = arrive(nullptr, hub::AreaKey::netmail, std::move(message));
    netmail.envelope.routing = hub::Routing::for_link;
    netmail.envelope.via = link.key;
    route(PacketHistory::unchecked(netmail, destination_of(netmail.message)), netmail);
}

NetmailResult Intake::bounce(const hub::Link* source, core::Message message, std::string_view reason) {
    message.is_private = true;
    hub::StoredMessage netmail = arrive(source, hub::AreaKey::netmail, std::move(message));
    return check_and_return(netmail, reason);
}

Verdict Intake::release(hub::StoredMessage copy) {
    copy.arrived = now_;
    if (copy.area != hub::AreaKey::netmail) return distribute(PacketHistory::unchecked(copy), copy);
    return route(PacketHistory::unchecked(copy, destination_of(copy.message)), copy).verdict;
}

bool Intake::reply(const hub::Link* source, const core::Message& request, core::Party from, std::string subject,
                   std::string text) {
    core::Message answer = compose(hub_.config.identity, std::move(from.name), std::move(subject), std::move(text));
    answer.from.address = std::move(from.address);
    answer.parent = request.id;
    return send_answer(source, request.in_utf8(request.from), std::move(answer));
}

// The note holds the day's number, then a hash of the sender for each refusal of that day.
bool Intake::may_refuse(std::string_view sender) {
    constexpr std::string_view note = "refusals";
    constexpr std::ptrdiff_t most_for_one = 3;
    constexpr std::size_t most_in_all = 2000;
    const std::string today = std::to_string(std::chrono::floor<core::Days>(now_.time_since_epoch()).count());
    const std::string mark = fmt::format("{:x}", static_cast<std::uint64_t>(core::hash_of(core::lower(sender))));
    std::string record = hub_.store.notes.get(hub::LinkKey::hub, note).value_or("");
    if (!record.starts_with(today + ' ')) record = today;
    const std::vector<std::string_view> marks = core::words(record);
    if (marks.size() > most_in_all || std::ranges::count(marks, mark) >= most_for_one) {
        problems.warn(fmt::format("{} has been refused several times today, and gets no further answer", sender));
        return false;
    }
    hub_.store.notes.set(hub::LinkKey::hub, note, record + ' ' + mark);
    return true;
}

bool Intake::return_stored(const hub::StoredMessage& mail, std::string_view reason) {
    const core::Party& author = mail.envelope.origin;
    if (is_robot(author.name)) return false;
    const hub::Link* source = unchanged_source(hub_.roster, mail);
    // If the author's QWK system is no longer our link, another route might reach a different system with that ID.
    const bool is_lost = source == nullptr && std::holds_alternative<core::QwkRoute>(author.address);
    return (!is_lost && send_bounce(source, author, mail, reason)) ||
           send_bounce(nullptr, {hub_.config.identity.sysop, {}}, mail, reason);
}

NetmailResult Intake::check_and_route(hub::StoredMessage& netmail, bool was_post) {
    DuplicateCheck check = history.check(netmail, destination_of(netmail.message));
    if (check.original && !is_retry_ && was_never_sent(hub_, *check.original, netmail)) check.original.reset();
    // Without a recorded route, a loop shows as the same netmail arriving by another link. Exceptions: a retry (the
    // sender may have become a link since), and a private reply to a post, which may arrive by two links like any post.
    const bool came_by_another_link = !is_retry_ && check.original && check.original->link != netmail.source &&
                                      netmail.envelope.routing == hub::Routing::by_address && !was_post;
    if (came_by_another_link || netmail.message.route.contains(hub_.config.identity.id)) {
        const Decision decision = hub_.rules().route(netmail);
        const bool has_arrived =
            decision.link != nullptr && std::holds_alternative<std::monostate>(decision.to.address);
        if (!has_arrived)
            return check_and_return(
                netmail, fmt::format("it is going round in a loop, and came to {} twice", hub_.config.identity.id));
    }
    if (check.original) return {refuse_duplicate(check, netmail)};
    if (auto reason = suspected_loop(check, netmail))
        return {hold(hub::netmail_label, netmail.message, *reason), nullptr, *reason};
    learn_routes(netmail);
    return route(check, netmail);
}

NetmailResult Intake::check_and_return(hub::StoredMessage& netmail, std::string_view reason) {
    // A separate scope, since looping netmail is already in the history and must still be bounced once.
    const DuplicateCheck check = history.check(netmail, "bounced " + destination_of(netmail.message));
    if (check.original) return {refuse_duplicate(check, netmail)};
    return return_to_author(check, netmail, reason);
}

NetmailResult Intake::route(const DuplicateCheck& check, hub::StoredMessage& netmail) {
    const Decision decision = hub_.rules().route(netmail);
    if (decision.link == nullptr) return return_to_author(check, netmail, decision.reason);
    store(check, netmail);
    hub_.store.queue.add(decision.link->key, {netmail.key});
    count(tally_.admitted);
    return {Verdict::admitted, decision.link};
}

NetmailResult Intake::return_to_author(const DuplicateCheck& check, hub::StoredMessage& mail, std::string_view reason) {
    const core::Party& author = mail.envelope.origin;
    const auto keep = [&](std::string_view why) {
        return NetmailResult{hold(hub::netmail_label, mail.message, fmt::format("{}; {}", reason, why)), nullptr,
                             std::string(reason)};
    };
    if (is_robot(author.name)) return keep("a robot's mail is not bounced");
    if (!send_bounce(unchanged_source(hub_.roster, mail), author, mail, reason))
        return keep("its author cannot be reached either");
    mail.envelope.was_returned = true;
    store(check, mail);
    hub_.store.outcomes.record({hub::LinkKey::hub, hub::OutcomeKind::bounced, std::string(reason)}, {mail.key});
    problems.warn(fmt::format("netmail from {} was bounced: {}", author.name, reason));
    count(tally_.admitted);
    return {Verdict::bounced, nullptr, std::string(reason)};
}

bool Intake::send_bounce(const hub::Link* by, const core::Party& to, const hub::StoredMessage& mail,
                         std::string_view reason) {
    const core::Message& message = mail.message;
    const std::string subject = message.utf8(message.subject);
    const std::string whose =
        to == mail.envelope.origin ? "Your message" : "A message from " + mail.envelope.origin.str();
    core::Message bounce = compose(
        hub_.config.identity, "MAILER-DAEMON", "Undeliverable: " + subject,
        fmt::format(
            "{} could not be delivered: {}.\n\nIt was for {}, dated {}, with the subject \"{}\". It read:\n\n{}", whose,
            reason, message.in_utf8(message.to).str(), message.written.clock.iso(), subject,
            core::plain_text(message)));
    bounce.parent = message.id;
    return send_answer(by, to, std::move(bounce));
}

bool Intake::send_answer(const hub::Link* by, core::Party to, core::Message answer) {
    if (by != nullptr && by->is_built_in()) by = nullptr;
    if (by != nullptr && by->is_reader()) {
        to = {by->user, {}};
    } else if (by != nullptr && std::holds_alternative<std::monostate>(to.address)) {
        to.address = by->address;
    }
    answer.is_private = true;
    answer.to = to;
    hub::StoredMessage netmail = arrive(nullptr, hub::AreaKey::netmail, std::move(answer));
    // Mail for a Fido link's own address follows that address, and a mailer that reads the folder routes for itself.
    const bool goes_by_address =
        by == nullptr ||
        (by->has_fido_address() && (to.address == by->address || hub_.config.fido.mailer == hub::Mailer::msg));
    if (!goes_by_address) {
        netmail.envelope.recipient = std::move(to);
        netmail.envelope.routing = hub::Routing::via_link;
        netmail.envelope.via = by->key;
    }
    const hub::Link* link = hub_.rules().route(netmail).link;
    if (link == nullptr) return false;
    store(PacketHistory::unchecked(netmail, destination_of(netmail.message)), netmail);
    hub_.store.queue.add(link->key, {netmail.key});
    return true;
}

}  // namespace toss
