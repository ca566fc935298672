#include "toss/import/message_ids.hpp"

#include <algorithm>

namespace toss {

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

void complete_parent(hub::Store& store, hub::AreaKey area, core::Ids& parent) {
    if (parent.internet.empty() == parent.fido.empty()) return;
    // Look-alikes share the shape behind a made ID, so one that has the ID itself comes first.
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

}  // namespace toss
