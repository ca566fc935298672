#include "toss/import/message_ids.hpp"

#include <algorithm>

namespace toss {

core::Ids unused_made_id(hub::Prints& prints, const hub::Print& print) {
    // The same message in another area is a cross-post, which keeps one ID.
    const auto is_another = [&](hub::MessageKey key) {
        const auto known = prints.find(key);
        return known && (known->area == print.area || known->content != print.content);
    };
    core::Ids id = core::made_id(print.fingerprint);
    for (core::Hash variant = print.content.value(); std::ranges::any_of(prints.with_id(id), is_another);
         variant = core::hash_of(std::to_string(core::to_unix(print.arrived)), variant))
        id = core::made_id(print.fingerprint, variant);
    return id;
}

void complete_parent(hub::Store& store, hub::AreaKey area, core::Ids& parent) {
    if (parent.internet.empty() == parent.fido.empty()) return;
    // Look-alikes share the shape behind a made ID, so one that has the ID itself comes first.
    if (parent.is_made() && store.messages.number_of(area, parent)) return;
    const core::Hash id = core::shape_behind(parent).value_or(hub::hash_of_id(parent.either()));
    for (const hub::Print& known : store.prints.find(id, area)) {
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
