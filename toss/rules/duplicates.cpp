#include "toss/rules/duplicates.hpp"

#include <algorithm>
#include <set>

#include "core/mail/comparable_text.hpp"
#include "core/mail/similarity.hpp"
#include "hub/store/delivery/traffic.hpp"
#include "toss/links/adapter.hpp"

namespace toss {
namespace {

using core::Likeness;

// A flood of look-alikes must not make a toss quadratic. A copy of an older one is still known by its ID or its bytes.
constexpr std::size_t most_compared = 64, most_bytes_compared = 256'000;
// So many messages like it were let through on doubt before one is taken for a ring.
constexpr unsigned most_doubts = 2;
// A ring that changes a message in any other way ends once look-alikes have come in so many packets.
constexpr std::size_t most_packets_of_look_alikes = 16;
// An undated text that comes again after so long is no ring.
constexpr core::Days longest_ring{6};

core::Hash within(std::string_view scope, core::Hash shape) {
    return scope.empty() ? shape : core::hash_of(scope, shape);
}

bool differ(core::Hash a, core::Hash b) {
    return a != core::Hash{} && b != core::Hash{} && a != b;
}

bool have_different_ids(const hub::Print& a, const hub::Print& b) {
    return differ(a.internet_id, b.internet_id) || differ(a.fido_id, b.fido_id);
}

// A gate gives a post its own origin line, so the line names the author only in a post that no gate gave an ID.
std::optional<core::FidoAddress> fido_origin(const core::Message& post, const hub::Print& print) {
    const bool is_native = post.format == core::Format::fido && post.id.internet.empty() && !post.id.fido.empty();
    if (!is_native && !print.came_without_id) return std::nullopt;
    if (auto address = core::first_origin(post)) return address;
    const auto* from_msgid = std::get_if<core::FidoAddress>(&post.from.address);
    return is_native && from_msgid != nullptr ? std::optional(*from_msgid) : std::nullopt;
}

// Routes differ from copy to copy; their last systems do not. Addresses of two kinds say nothing.
bool are_different_places(const core::Address& a, const core::Address& b) {
    if (a.index() != b.index()) return false;
    const auto *one = std::get_if<core::QwkRoute>(&a), *other = std::get_if<core::QwkRoute>(&b);
    if (one == nullptr || one->hops.empty() || other->hops.empty()) return a != b;
    return one->hops.back() != other->hops.back();
}

class DuplicateFinder {
public:
    DuplicateFinder(Hub& hub, const hub::StoredMessage& mail, const Circumstances& circumstances)
        : hub_(hub), message_(mail.message), circumstances_(circumstances), check_{print_of(mail, circumstances)} {}

    DuplicateCheck run() {
        gather();
        for (const Candidate& each : candidates_) {
            if (is_repeat(each) && note_copy(each.print)) {
                check_.is_repeat = true;
                if (each.print.link == print().link) return check_;
            }
        }
        const std::size_t most =
            std::clamp<std::size_t>(most_bytes_compared / (message_.body.size() + 1), 3, most_compared);
        std::size_t compared = 0;
        for (const Candidate& each : candidates_) {
            // Only netmail cares by which link its original came.
            if (check_.original && (print().area != hub::AreaKey::netmail || check_.original->link == print().link))
                break;
            if (each.print.content && ++compared > most) continue;
            const Likeness likeness = each.print.content ? judge(each) : judge_by_version_1(each);
            if (likeness == Likeness::copy)
                note_copy(each.print);
            else if (likeness == Likeness::doubtful && !came_in_its_packet(each.print))
                note_doubt(each.print);
            check_.id_was_known = check_.id_was_known || (each.has_its_id && likeness != Likeness::copy);
        }
        check_.may_be_ring = !check_.original &&
                             ((print().was_doubtful && earlier_doubts_ >= most_doubts) || has_come_in_many_packets());
        return check_;
    }

private:
    struct Candidate {
        hub::Print print;
        bool has_its_id = false;  // a real one
        bool has_its_content = false;
    };

    [[nodiscard]] const hub::Print& print() const { return check_.print; }

    void gather(core::Hash hash, bool Candidate::*mark) {
        for (const hub::Print& known : hub_.store.prints.find(hash, print().area)) {
            auto candidate =
                std::ranges::find(candidates_, known.message, [](const Candidate& each) { return each.print.message; });
            if (candidate == candidates_.end()) candidate = candidates_.insert(candidate, {known});
            if (mark != nullptr) (*candidate).*mark = true;
        }
    }

    void gather() {
        if (const auto before = core::fingerprint_before_loss(message_))
            check_.shape_before_loss = within(circumstances_.scope, before->whole.shape);
        gather(print().internet_id, &Candidate::has_its_id);
        gather(print().fido_id, &Candidate::has_its_id);
        if (message_.id.is_made()) gather(hub::hash_of_id(message_.id.internet), nullptr);
        gather(print().fingerprint.whole.shape, nullptr);
        gather(check_.shape_before_loss, nullptr);
        check_.has_look_alikes = !candidates_.empty();
        if (candidates_.size() == 1) check_.only_look_alike = candidates_.front().print;
        if (check_.has_look_alikes || circumstances_.is_retry || circumstances_.is_undated)
            gather(circumstances_.content, &Candidate::has_its_content);
    }

    [[nodiscard]] bool is_repeat(const Candidate& known) const {
        // A held file's messages are entered under their content, each with the message that it became or repeated.
        if (circumstances_.is_retry) return known.has_its_content || known.print.content == print().content;
        if (known.print.content != print().content || known.print.scope != print().scope) return false;
        return !circumstances_.is_undated || print().arrived - known.print.arrived <= core::Days(1);
    }

    // False if it was a rescanned copy, which does not stop an ordinary one.
    bool note_copy(const hub::Print& known) {
        if (known.is_rescanned && !print().is_rescanned) {
            check_.was_rescanned = true;
            return false;
        }
        if (!check_.original || (known.link == print().link && check_.original->link != print().link))
            check_.original = known;
        return true;
    }

    void note_doubt(const hub::Print& known) {
        if (message_.written.clock.has_date() || print().arrived - known.arrived <= longest_ring)
            check_.print.was_doubtful = true;
        earlier_doubts_ += known.was_doubtful ? 1 : 0;
    }

    [[nodiscard]] bool came_in_its_packet(const hub::Print& known) const {
        return circumstances_.first_of_packet && known.message >= *circumstances_.first_of_packet;
    }

    [[nodiscard]] bool has_come_in_many_packets() const {
        if (candidates_.size() < most_packets_of_look_alikes || !message_.written.clock.has_date()) return false;
        std::set<hub::PacketKey> packets;
        for (const Candidate& each : candidates_) {
            const core::Fingerprint &theirs = each.print.fingerprint, &ours = print().fingerprint;
            const bool looks_alike =
                theirs.whole.shape == ours.whole.shape || (each.has_its_id && theirs.text.shape == ours.text.shape);
            if (!looks_alike || came_in_its_packet(each.print)) continue;
            if (const auto filing = hub_.store.messages.filing(each.print.message)) packets.insert(filing->packet);
        }
        return packets.size() >= most_packets_of_look_alikes;
    }

    // The hub's own posts and strangers' netmail share a key, but no link.
    [[nodiscard]] bool is_from_its_link(const hub::Print& known) const {
        return known.link == print().link && known.link != hub::LinkKey::hub;
    }

    Likeness judge(const Candidate& candidate) {
        const hub::Print& known = candidate.print;
        const bool ids_differ = !candidate.has_its_id && have_different_ids(known, print());
        // Only links that keep IDs carry ballots.
        if (known.scope != print().scope ||
            (ids_differ && (came_in_its_packet(known) || message_.kind != core::Kind::message)))
            return Likeness::different;
        if (!hub_.store.messages.load(known.message, stored_)) return judge_expired(candidate, ids_differ);
        if (candidate.has_its_id) return judge_with_same_id(known);
        if (have_different_origins(known, ids_differ)) return Likeness::different;

        const core::Paths paths = is_from_its_link(known) ? core::Paths::one_link
                                  : ids_differ            ? core::Paths::two_ids
                                                          : core::Paths::two_links;
        const Likeness likeness = core::compare(stored_.message, message_, paths);
        if (likeness != Likeness::copy) return likeness;
        if (circumstances_.is_undated) return Likeness::doubtful;
        // A system beyond a link that drops IDs gives the message a new one.
        const bool are_ids_explained =
            !ids_differ || (paths == core::Paths::two_ids && !left_without_id_by(known).empty());
        return are_ids_explained ? Likeness::copy : Likeness::doubtful;
    }

    [[nodiscard]] Likeness judge_with_same_id(const hub::Print& known) const {
        const core::Message& first = stored_.message;
        const bool has_same_heading = core::have_same_heading(first, message_);
        const bool has_same_words = known.fingerprint.text.matches(print().fingerprint.text);
        // A news server rewrites the From and Date of what it is given to post.
        const bool was_news = first.format == core::Format::internet || message_.format == core::Format::internet;
        if (!is_from_its_link(known)) {
            if (has_same_heading || (has_same_words && was_news)) return Likeness::copy;
            return has_same_words ? Likeness::doubtful : Likeness::different;
        }
        // Some programs give every message the same ID.
        const Likeness likeness = core::compare(first, message_, core::Paths::one_id);
        if (likeness != Likeness::different) return likeness;
        // A ring may change the text each time round, or the heading once it has begun to.
        return (has_same_heading ? !has_same_words : has_same_words && known.was_doubtful) ? Likeness::doubtful
                                                                                           : Likeness::different;
    }

    // Only the fingerprint is left to go by.
    [[nodiscard]] Likeness judge_expired(const Candidate& candidate, bool ids_differ) const {
        const core::Fingerprint &known = candidate.print.fingerprint, &own = print().fingerprint;
        const bool is_other_link = !is_from_its_link(candidate.print);
        const bool is_copy =
            candidate.has_its_id
                ? known.whole.matches(own.whole) || (is_other_link && known.text.matches(own.text))
                : is_other_link && known.whole.matches(own.whole) && !ids_differ && !circumstances_.is_undated;
        return is_copy ? Likeness::copy : Likeness::different;
    }

    // The looser rule under which that history was written.
    Likeness judge_by_version_1(const Candidate& candidate) {
        const hub::Print& known = candidate.print;
        const core::Digest &theirs = known.fingerprint.whole, &ours = print().fingerprint.whole;
        if (candidate.has_its_id && known.fingerprint.text.matches(print().fingerprint.text)) return Likeness::copy;
        const bool is_same_link = known.link == print().link;
        if (is_same_link && have_different_ids(known, print())) return Likeness::different;
        if (theirs.shape == ours.shape && (is_same_link ? theirs.letters == ours.letters : theirs.matches(ours)))
            return Likeness::copy;
        // A retry may read the same bytes in another character set. Netmail was stored with its addressee as routed.
        if (!circumstances_.is_retry || !hub_.store.messages.load(known.message, stored_)) return Likeness::different;
        const core::Message& first = stored_.message;
        const bool is_for_same =
            theirs.shape == ours.shape || (message_.format == core::Format::fido && !core::is_ascii(first.to.name) &&
                                           message_.to.name.starts_with(first.to.name));
        return is_for_same && first.body == message_.body && first.subject == message_.subject ? Likeness::copy
                                                                                               : Likeness::different;
    }

    [[nodiscard]] bool have_different_origins(const hub::Print& known, bool ids_differ) const {
        const core::Message& first = stored_.message;
        // A link without routes shows itself as the origin of all its posts. Netmail always names its own.
        const auto names_origin = [&](const core::Message& post, const hub::Print& its) {
            return (ids_differ || its.came_without_id) &&
                   (post.route.hops.size() > 1 || post.format == core::Format::internet);
        };
        // A route begins again beyond a link that drops IDs.
        const auto is_on_route = [&](const hub::Link* link) { return message_.route.contains(link->qwk_id()); };
        const bool is_netmail = print().area == hub::AreaKey::netmail;
        // By the time of a retry, the link may be trusted to name another kind of sender.
        if (is_netmail && first.from.address.index() != message_.from.address.index()) return !circumstances_.is_retry;
        const bool both_name_it = is_netmail || is_from_its_link(known) ||
                                  (names_origin(first, known) && names_origin(message_, print()) &&
                                   std::ranges::none_of(left_without_id_by(known), is_on_route));
        if (both_name_it && are_different_places(first.from.address, message_.from.address)) return true;
        const auto one = fido_origin(first, known), other = fido_origin(message_, print());
        return one && other && *one != *other;
    }

    [[nodiscard]] std::vector<const hub::Link*> left_without_id_by(const hub::Print& known) const {
        std::vector<const hub::Link*> links;
        for (const hub::Carrier& carrier : hub::packets_holding(hub_.store.database, known.message)) {
            const hub::Link* link = hub_.roster.link(carrier.link);
            if (link != nullptr && !link->is_reader() && !hub_.adapter_for(*link).keeps_ids(*link))
                links.push_back(link);
        }
        return links;
    }

    Hub& hub_;
    const core::Message& message_;
    const Circumstances& circumstances_;
    DuplicateCheck check_;
    std::vector<Candidate> candidates_;
    unsigned earlier_doubts_ = 0;
    hub::StoredMessage stored_;  // the candidate that is being judged
};

}  // namespace

core::Hash content_hash(const core::Message& message) {
    const core::Clock& clock = message.written.clock;
    const std::array<int, 9> numbers{clock.year,
                                     clock.month,
                                     clock.day,
                                     clock.hour,
                                     clock.minute,
                                     clock.second,
                                     static_cast<int>(message.written.zone.value_or(core::Zone{}).count()),
                                     static_cast<int>(message.kind),
                                     message.is_private ? 1 : 0};
    core::Hash hash{};
    for (const int number : numbers)
        hash = core::Hash{static_cast<std::uint64_t>(hash) * 10'007 + static_cast<std::uint64_t>(number)};
    // The last line end depends on the link's character set.
    std::string_view body = message.body;
    while (!body.empty() && (body.back() == '\xE3' || body.back() == '\r' || body.back() == '\n'))
        body.remove_suffix(1);
    const std::string places = core::to_string(message.from.address) + ' ' + core::to_string(message.to.address);
    for (const std::string_view part : std::initializer_list<std::string_view>{
             body, message.from.name, message.to.name, message.subject, places, message.id.internet, message.id.fido,
             message.parent.internet, message.parent.fido, message.control(core::Format::fido, "AREA").value_or("")})
        hash = core::hash_of(part, hash);
    for (const core::Attachment& file : message.attachments)
        hash = core::hash_of(file.content, core::hash_of(file.name, hash));
    return hash;
}

hub::Print print_of(const hub::StoredMessage& mail, const Circumstances& circumstances) {
    const core::Message& message = mail.message;
    hub::Print print{.area = mail.area,
                     .link = mail.source,
                     .fingerprint = core::fingerprint(message),
                     .is_rescanned = message.is_rescanned,
                     .content = circumstances.content,
                     .came_without_id = message.id.empty(),
                     .arrived = mail.arrived};
    print.scope = hub::hash_of_id(circumstances.scope);
    for (core::Digest* digest : {&print.fingerprint.text, &print.fingerprint.whole})
        digest->shape = within(circumstances.scope, digest->shape);
    if (!message.id.is_made()) {
        print.internet_id = hub::hash_of_id(message.id.internet);
        print.fido_id = hub::hash_of_id(message.id.fido);
    }
    return print;
}

DuplicateCheck find_duplicate(Hub& hub, const hub::StoredMessage& mail, const Circumstances& circumstances) {
    return DuplicateFinder(hub, mail, circumstances).run();
}

bool has_ordinary_copy(Hub& hub, const hub::StoredMessage& rescanned) {
    // Asked as an ordinary copy from no link, it passes over itself and finds the other.
    hub::StoredMessage probe = rescanned;
    probe.source = hub::LinkKey::hub;
    probe.message.is_rescanned = false;
    const auto original = find_duplicate(hub, probe, {content_hash(probe.message)}).original;
    return original && original->message > rescanned.key && hub.store.messages.filing(original->message);
}

}  // namespace toss
