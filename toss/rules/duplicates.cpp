#include "toss/rules/duplicates.hpp"

#include <algorithm>
#include <set>

#include "core/mail/comparable_text.hpp"
#include "core/mail/similarity.hpp"
#include "toss/links/adapter.hpp"

namespace toss {
namespace {

using core::Similarity;

// A flood of look-alikes must not make a toss quadratic. A copy of an older one is still known by its ID or its bytes.
constexpr std::size_t max_compared = 64, max_bytes_compared = 256'000;
// Once this many doubtful look-alikes have been delivered, the next is held as a possible loop.
constexpr unsigned max_doubtful = 2;
// A loop that alters a message too much for that test is stopped once look-alikes have come in this many packets.
constexpr std::size_t max_look_alike_packets = 16;
// An undated message that comes again after longer than this is not looping.
constexpr core::Days max_loop_time{6};

core::Hash within(std::string_view scope, core::Hash loose_hash) {
    return scope.empty() ? loose_hash : core::hash_of(scope, loose_hash);
}

bool differ(core::Hash a, core::Hash b) {
    return a != core::Hash{} && b != core::Hash{} && a != b;
}

bool have_different_ids(const hub::HistoryEntry& a, const hub::HistoryEntry& b) {
    return differ(a.internet_id, b.internet_id) || differ(a.fido_id, b.fido_id);
}

// A gateway adds its own origin line, so the line gives the author's address only if no gateway gave the post an ID.
std::optional<core::FidoAddress> fido_origin(const core::Message& post, const hub::HistoryEntry& entry) {
    const bool is_native = post.format == core::Format::fido && post.id.internet.empty() && !post.id.fido.empty();
    if (!is_native && !entry.came_without_id) return std::nullopt;
    if (auto address = core::first_origin(post)) return address;
    const auto* from_msgid = std::get_if<core::FidoAddress>(&post.from.address);
    return is_native && from_msgid != nullptr ? std::optional(*from_msgid) : std::nullopt;
}

// QWK routes are compared by their last system only, since the rest varies. Different address types never differ.
bool addresses_differ(const core::Address& a, const core::Address& b) {
    if (a.index() != b.index()) return false;
    const auto *one = std::get_if<core::QwkRoute>(&a), *other = std::get_if<core::QwkRoute>(&b);
    if (one == nullptr || one->hops.empty() || other->hops.empty()) return a != b;
    return one->hops.back() != other->hops.back();
}

class DuplicateFinder {
public:
    DuplicateFinder(Hub& hub, const hub::StoredMessage& mail, const ArrivalContext& context)
        : hub_(hub), message_(mail.message), context_(context), check_{history_entry_for(mail, context)} {}

    DuplicateCheck run() {
        gather();
        for (const Candidate& each : candidates_) {
            if (is_identical(each) && note_copy(each.entry)) {
                check_.is_identical = true;
                if (each.entry.link == entry().link) return check_;
            }
        }
        const std::size_t most =
            std::clamp<std::size_t>(max_bytes_compared / (message_.body.size() + 1), 3, max_compared);
        std::size_t compared = 0;
        for (const Candidate& each : candidates_) {
            // Only netmail cares by which link its original came.
            if (check_.original && (entry().area != hub::AreaKey::netmail || check_.original->link == entry().link))
                break;
            if (each.entry.content && ++compared > most) continue;
            const Similarity similarity = each.entry.content ? judge(each) : judge_by_version_1(each);
            if (similarity == Similarity::copy)
                note_copy(each.entry);
            else if (similarity == Similarity::doubtful && !came_in_its_packet(each.entry))
                note_doubt(each.entry);
            check_.id_was_known = check_.id_was_known || (each.has_its_id && similarity != Similarity::copy);
        }
        check_.may_be_loop = !check_.original &&
                             ((entry().was_doubtful && earlier_doubts_ >= max_doubtful) || has_come_in_many_packets());
        return check_;
    }

private:
    struct Candidate {
        hub::HistoryEntry entry;
        bool has_its_id = false;  // a generated ID does not count
        bool has_its_content = false;
    };

    [[nodiscard]] const hub::HistoryEntry& entry() const { return check_.entry; }

    void gather(core::Hash hash, bool Candidate::*mark) {
        for (const hub::HistoryEntry& known : hub_.store.history.find(hash, entry().area)) {
            auto candidate =
                std::ranges::find(candidates_, known.message, [](const Candidate& each) { return each.entry.message; });
            if (candidate == candidates_.end()) candidate = candidates_.insert(candidate, {known});
            if (mark != nullptr) (*candidate).*mark = true;
        }
    }

    void gather() {
        if (const auto before = core::fingerprint_before_loss(message_))
            check_.loose_hash_before_loss = within(context_.scope, before->whole.loose_hash);
        check_.loose_hash_in_ascii = loose_hash_in_ascii(message_, entry(), context_.scope);
        gather(entry().internet_id, &Candidate::has_its_id);
        gather(entry().fido_id, &Candidate::has_its_id);
        if (message_.id.is_made()) gather(hub::hash_of_id(message_.id.internet), nullptr);
        gather(entry().fingerprint.whole.loose_hash, nullptr);
        gather(check_.loose_hash_before_loss, nullptr);
        gather(check_.loose_hash_in_ascii, nullptr);
        check_.has_look_alikes = !candidates_.empty();
        if (candidates_.size() == 1) check_.only_look_alike = candidates_.front().entry;
        if (check_.has_look_alikes || context_.is_retry || context_.is_undated)
            gather(context_.content, &Candidate::has_its_content);
    }

    [[nodiscard]] bool is_identical(const Candidate& known) const {
        // The first try indexed each message by content hash, under the message that it was stored as or duplicated.
        if (context_.is_retry) return known.has_its_content || known.entry.content == entry().content;
        if (known.entry.content != entry().content || known.entry.scope != entry().scope) return false;
        return !context_.is_undated || entry().arrived - known.entry.arrived <= core::Days(1);
    }

    // False if it was a rescanned copy, which does not stop an ordinary one.
    bool note_copy(const hub::HistoryEntry& known) {
        if (known.is_rescanned && !entry().is_rescanned) {
            check_.was_rescanned = true;
            return false;
        }
        if (!check_.original || (known.link == entry().link && check_.original->link != entry().link))
            check_.original = known;
        return true;
    }

    void note_doubt(const hub::HistoryEntry& known) {
        if (message_.written.clock.has_date() || entry().arrived - known.arrived <= max_loop_time)
            check_.entry.was_doubtful = true;
        earlier_doubts_ += known.was_doubtful ? 1 : 0;
    }

    [[nodiscard]] bool came_in_its_packet(const hub::HistoryEntry& known) const {
        return context_.first_of_packet && known.message >= *context_.first_of_packet;
    }

    [[nodiscard]] bool has_come_in_many_packets() const {
        if (candidates_.size() < max_look_alike_packets || !message_.written.clock.has_date()) return false;
        std::set<hub::PacketKey> packets;
        for (const Candidate& each : candidates_) {
            const core::Fingerprint &theirs = each.entry.fingerprint, &ours = entry().fingerprint;
            const bool looks_alike = theirs.whole.loose_hash == ours.whole.loose_hash ||
                                     (each.has_its_id && theirs.text.loose_hash == ours.text.loose_hash);
            if (!looks_alike || came_in_its_packet(each.entry)) continue;
            if (const auto info = hub_.store.messages.info(each.entry.message)) packets.insert(info->packet);
        }
        return packets.size() >= max_look_alike_packets;
    }

    // The hub's own posts and netmail from unknown systems both have LinkKey::hub, which is not a real link.
    [[nodiscard]] bool is_from_its_link(const hub::HistoryEntry& known) const {
        return known.link == entry().link && known.link != hub::LinkKey::hub;
    }

    Similarity judge(const Candidate& candidate) {
        const hub::HistoryEntry& known = candidate.entry;
        const bool ids_differ = !candidate.has_its_id && have_different_ids(known, entry());
        // Polls and votes travel only by links that keep IDs, so for them a different ID means a different message.
        if (known.scope != entry().scope ||
            (ids_differ && (came_in_its_packet(known) || message_.kind != core::Kind::message)))
            return Similarity::different;
        if (!hub_.store.messages.load(known.message, stored_)) return judge_expired(candidate, ids_differ);
        if (candidate.has_its_id) return judge_with_same_id(known);
        if (have_different_origins(known, ids_differ)) return Similarity::different;

        const core::CopyPaths paths = is_from_its_link(known) ? core::CopyPaths::one_link
                                      : ids_differ            ? core::CopyPaths::two_ids
                                                              : core::CopyPaths::two_links;
        const Similarity similarity = core::compare(stored_.message, message_, paths);
        if (similarity != Similarity::copy) return similarity;
        if (context_.is_undated) return Similarity::doubtful;
        // A system beyond a link that drops IDs gives the message a new one.
        const bool are_ids_explained =
            !ids_differ || (paths == core::CopyPaths::two_ids && !links_that_dropped_id(known).empty());
        return are_ids_explained ? Similarity::copy : Similarity::doubtful;
    }

    [[nodiscard]] Similarity judge_with_same_id(const hub::HistoryEntry& known) const {
        const core::Message& first = stored_.message;
        const bool has_same_heading = core::have_same_heading(first, message_);
        const bool has_same_words = known.fingerprint.text.matches(entry().fingerprint.text);
        // A news server rewrites the From and Date of what it is given to post.
        const bool was_news = first.format == core::Format::internet || message_.format == core::Format::internet;
        if (!is_from_its_link(known)) {
            if (has_same_heading || (has_same_words && was_news)) return Similarity::copy;
            return has_same_words ? Similarity::doubtful : Similarity::different;
        }
        // Some programs give every message the same ID.
        const Similarity similarity = core::compare(first, message_, core::CopyPaths::one_id);
        if (similarity != Similarity::different) return similarity;
        // A loop may alter the text on each pass, or the heading if the earlier copy was already doubtful.
        return (has_same_heading ? !has_same_words : has_same_words && known.was_doubtful) ? Similarity::doubtful
                                                                                           : Similarity::different;
    }

    // The earlier message has expired from the store, so only its fingerprint can be compared.
    [[nodiscard]] Similarity judge_expired(const Candidate& candidate, bool ids_differ) const {
        const core::Fingerprint &known = candidate.entry.fingerprint, &own = entry().fingerprint;
        const bool is_other_link = !is_from_its_link(candidate.entry);
        const bool is_copy =
            candidate.has_its_id
                ? known.whole.matches(own.whole) || (is_other_link && known.text.matches(own.text))
                : is_other_link && known.whole.matches(own.whole) && !ids_differ && !context_.is_undated;
        return is_copy ? Similarity::copy : Similarity::different;
    }

    // For history written by store format version 1, which has no content hash. Applies that version's looser rule.
    Similarity judge_by_version_1(const Candidate& candidate) {
        const hub::HistoryEntry& known = candidate.entry;
        const core::Digest &theirs = known.fingerprint.whole, &ours = entry().fingerprint.whole;
        if (candidate.has_its_id && known.fingerprint.text.matches(entry().fingerprint.text)) return Similarity::copy;
        const bool is_same_link = known.link == entry().link;
        if (is_same_link && have_different_ids(known, entry())) return Similarity::different;
        if (theirs.loose_hash == ours.loose_hash &&
            (is_same_link ? theirs.letters == ours.letters : theirs.matches(ours)))
            return Similarity::copy;
        // A retry may read the same bytes in another character set. Netmail was stored with its addressee as routed.
        if (!context_.is_retry || !hub_.store.messages.load(known.message, stored_)) return Similarity::different;
        const core::Message& first = stored_.message;
        const bool is_for_same = theirs.loose_hash == ours.loose_hash ||
                                 (message_.format == core::Format::fido && !core::is_ascii(first.to.name) &&
                                  message_.to.name.starts_with(first.to.name));
        return is_for_same && first.body == message_.body && first.subject == message_.subject ? Similarity::copy
                                                                                               : Similarity::different;
    }

    [[nodiscard]] bool have_different_origins(const hub::HistoryEntry& known, bool ids_differ) const {
        const core::Message& first = stored_.message;
        // A one-hop route may just mean that the link sends no routes, so it proves no origin. Netmail always has one.
        const auto names_origin = [&](const core::Message& post, const hub::HistoryEntry& its) {
            return (ids_differ || its.came_without_id) &&
                   (post.route.hops.size() > 1 || post.format == core::Format::internet);
        };
        // A route begins again beyond a link that drops IDs.
        const auto is_on_route = [&](const hub::Link* link) { return message_.route.contains(link->qwk_id()); };
        const bool is_netmail = entry().area == hub::AreaKey::netmail;
        // In a retry the address type may differ because the sysop has changed the link's trust_routes since.
        if (is_netmail && first.from.address.index() != message_.from.address.index()) return !context_.is_retry;
        const bool both_name_it = is_netmail || is_from_its_link(known) ||
                                  (names_origin(first, known) && names_origin(message_, entry()) &&
                                   std::ranges::none_of(links_that_dropped_id(known), is_on_route));
        if (both_name_it && addresses_differ(first.from.address, message_.from.address)) return true;
        const auto one = fido_origin(first, known), other = fido_origin(message_, entry());
        return one && other && *one != *other;
    }

    [[nodiscard]] std::vector<const hub::Link*> links_that_dropped_id(const hub::HistoryEntry& known) const {
        std::vector<const hub::Link*> links;
        for (const hub::CarryingPacket& carrier : hub_.store.packets.carrying(known.message)) {
            const hub::Link* link = hub_.roster.link(carrier.link);
            if (link != nullptr && !link->is_reader() && !hub_.adapter_for(*link).keeps_ids(*link))
                links.push_back(link);
        }
        return links;
    }

    Hub& hub_;
    const core::Message& message_;
    const ArrivalContext& context_;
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

hub::HistoryEntry history_entry_for(const hub::StoredMessage& mail, const ArrivalContext& context) {
    const core::Message& message = mail.message;
    hub::HistoryEntry entry{.area = mail.area,
                            .link = mail.source,
                            .fingerprint = core::fingerprint(message),
                            .is_rescanned = message.is_rescanned,
                            .content = context.content,
                            .came_without_id = message.id.empty(),
                            .arrived = mail.arrived};
    entry.scope = hub::hash_of_id(context.scope);
    for (core::Digest* digest : {&entry.fingerprint.text, &entry.fingerprint.whole})
        digest->loose_hash = within(context.scope, digest->loose_hash);
    if (!message.id.is_made()) {
        entry.internet_id = hub::hash_of_id(message.id.internet);
        entry.fido_id = hub::hash_of_id(message.id.fido);
    }
    return entry;
}

core::Hash loose_hash_in_ascii(const core::Message& message, const hub::HistoryEntry& entry, std::string_view scope) {
    const auto in_ascii = core::fingerprint_in_ascii(message, entry.fingerprint);
    const core::Hash hash = in_ascii ? within(scope, in_ascii->whole.loose_hash) : core::Hash{};
    return hash != entry.fingerprint.whole.loose_hash ? hash : core::Hash{};
}

DuplicateCheck find_duplicate(Hub& hub, const hub::StoredMessage& mail, const ArrivalContext& context) {
    return DuplicateFinder(hub, mail, context).run();
}

bool has_ordinary_copy(Hub& hub, const hub::StoredMessage& rescanned) {
    // Search as an ordinary copy from no link: that skips the rescanned message itself, and finds the other.
    hub::StoredMessage probe = rescanned;
    probe.source = hub::LinkKey::hub;
    probe.message.is_rescanned = false;
    const auto original = find_duplicate(hub, probe, {content_hash(probe.message)}).original;
    return original && original->message > rescanned.key && hub.store.messages.info(original->message);
}

}  // namespace toss
