#include "toss/import/packet_history.hpp"

#include <algorithm>
#include <utility>

namespace toss {
namespace {

core::Hash joined(core::Hash a, core::Hash b) {
    return core::hash_of(std::to_string(static_cast<std::uint64_t>(a)), b);
}

// Generates an ID for a message that has none. It comes from the fingerprint, so every hub generates the same one.
// If another message here has that ID, a variant is used, or links that check IDs would drop this one as a duplicate.
core::Ids unused_made_id(hub::History& history, const hub::HistoryEntry& entry) {
    // The same message in another area is a cross-post, which keeps one ID.
    const auto is_another = [&](hub::MessageKey key) {
        const auto known = history.find(key);
        return known && (known->area == entry.area || known->content != entry.content);
    };
    core::Ids id = core::made_id(entry.fingerprint);
    for (core::Hash variant = entry.content.value(); std::ranges::any_of(history.with_id(id), is_another);
         variant = core::hash_of(std::to_string(core::to_unix(entry.arrived)), variant))
        id = core::made_id(entry.fingerprint, variant);
    return id;
}

// If `parent` has only one of the two IDs (Internet, Fido), or a generated one, fills in the stored parent's IDs.
void complete_parent(hub::Store& store, hub::AreaKey area, core::Ids& parent) {
    if (parent.internet.empty() == parent.fido.empty()) return;
    // Look-alikes share the loose hash in a generated ID, so prefer a message that has exactly this ID.
    if (parent.is_made() && store.messages.number_of(area, parent)) return;
    const core::Hash id = core::loose_hash_in(parent).value_or(hub::hash_of_id(parent.either()));
    for (const hub::HistoryEntry& known : store.history.find(id, area)) {
        const bool has_two = known.internet_id != core::Hash{} && known.fido_id != core::Hash{};
        if (!has_two && (known.internet_id == id || known.fido_id == id)) return;
        if (const auto stored = store.messages.find(known.message);
            stored && (!stored->message.id.is_made() || parent.is_made())) {
            parent = stored->message.id;
            return;
        }
    }
}

}  // namespace

core::Hash PacketHistory::packet_hash() {
    if (packet_hash_ || contents_ == nullptr) return packet_hash_.value_or(core::Hash{});
    constexpr std::size_t step = std::size_t{64} << 10U;
    core::Hash hash{};
    for (const core::Member& member : contents_->members) {
        for (core::Cursor cursor(member.bytes); !cursor.at_end();) hash = core::hash_of(cursor.take(step), hash);
    }
    return packet_hash_.emplace(hash);
}

// Tells apart equal messages within the packet by their order.
core::Hash PacketHistory::nth_hash(core::Hash content) {
    const std::uint64_t before = occurrences_[content]++;
    return before == 0 ? content : joined(core::Hash{before}, content);
}

DuplicateCheck PacketHistory::check(hub::StoredMessage& mail, std::string scope) {
    core::Message& message = mail.message;
    ArrivalContext context{content_hash(message), std::move(scope), false, is_retry_, first_stored_};
    if (!message.written.clock.has_date()) {
        context.is_undated = message.id.empty();
        if (context.is_undated)
            context.content =
                nth_hash(joined(packet_hash(), core::hash_of(std::to_string(hub::raw(mail.area)), context.content)));
        if (message.format == core::Format::internet && mail.envelope.network == core::Format::local)
            message.written = core::LocalTime::at(mail.arrived);
    }
    DuplicateCheck check = find_duplicate(hub_, mail, context);
    check.has_look_alikes = check.has_look_alikes || context.is_undated;
    return check;
}

DuplicateCheck PacketHistory::unchecked(const hub::StoredMessage& mail, const std::string& scope) {
    DuplicateCheck check{history_entry_for(mail, {content_hash(mail.message), scope})};
    check.loose_hash_in_ascii = loose_hash_in_ascii(mail.message, check.entry, scope);
    return check;
}

void PacketHistory::add(DuplicateCheck check, hub::StoredMessage& mail) {
    hub::History& history = hub_.store.history;
    hub::HistoryEntry& entry = check.entry;
    core::Message& message = mail.message;
    if (message.id.empty()) message.id = unused_made_id(history, entry);
    if (message.id.is_made()) entry.made_id = hub::hash_of_id(message.id.internet);
    complete_parent(hub_.store, mail.area, message.parent);
    mail.key = history.add(entry);
    history.add_id(mail.key, check.loose_hash_before_loss);
    history.add_id(mail.key, check.loose_hash_in_ascii);
    if (!first_stored_) first_stored_ = mail.key;
    if (const auto& first = check.only_look_alike)
        history.add_id(first->message, first->content.value_or(core::Hash{}));
    if (check.has_look_alikes)
        history.add_id(mail.key, entry.content.value());
    else if (!message.is_ascii())
        retry_hashes_.emplace_back(entry.content.value(), mail.key);
}

void PacketHistory::add_copy(const DuplicateCheck& check) {
    const hub::HistoryEntry& original = check.original.value();
    retry_hashes_.emplace_back(check.entry.content.value(), original.message);
    // A reply may name the message by this copy's ID.
    if (check.entry.internet_id != original.internet_id)
        hub_.store.history.add_id(original.message, check.entry.internet_id);
    if (check.entry.fido_id != original.fido_id) hub_.store.history.add_id(original.message, check.entry.fido_id);
}

bool PacketHistory::add_request(const hub::StoredMessage& request, std::string_view scope) {
    const core::Message& message = request.message;
    // Includes the seconds, where the format has them, so that the same request sent later counts as new.
    const std::string whose =
        fmt::format("request {} {} {}", hub::raw(request.source), message.written.clock.second, scope);
    core::Hash content = core::hash_of(whose, content_hash(message));
    const bool is_undated = message.id.empty() && !message.written.clock.has_date();
    if (is_undated) content = joined(packet_hash(), content);
    // ADD, DROP, ADD is three requests, even from a program that gives them all one ID.
    LastRequest& last = last_requests_[message.id.internet + message.id.fido];
    if (std::exchange(last.content, content) != content || message.id.empty()) last.numbered = nth_hash(content);
    content = last.numbered;
    const hub::HistoryEntry entry = history_entry_for(request, {content, whose});

    const auto is_this_one = [&](const hub::HistoryEntry& known) {
        if (!known.content) return known.fido_id == entry.fido_id && known.internet_id == entry.internet_id;
        return known.content == content && (is_retry_ || !is_undated || entry.arrived - known.arrived <= core::Days(1));
    };
    for (const core::Hash hash : {content, entry.fingerprint.whole.loose_hash}) {
        if (std::ranges::any_of(hub_.store.history.find(hash, hub::AreaKey::netmail), is_this_one)) return false;
    }
    hub_.store.history.add_id(hub_.store.history.add(entry), content);
    return true;
}

void PacketHistory::remember_for_retry() {
    for (const auto& [content, message] : retry_hashes_) hub_.store.history.add_id(message, content);
}

}  // namespace toss
