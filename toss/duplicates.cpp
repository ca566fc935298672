#include "toss/duplicates.hpp"

namespace toss {
namespace {

bool differ(core::Hash a, core::Hash b) {
    return a != core::Hash{} && b != core::Hash{} && a != b;
}

// One link that sends the same words under two IDs means two messages. Nor does it lose letters of one copy only.
bool are_told_apart(const hub::Print& a, const hub::Print& b) {
    return a.link == b.link && (differ(a.internet_id, b.internet_id) || differ(a.fido_id, b.fido_id) ||
                                a.fingerprint.whole.letters != b.fingerprint.whole.letters);
}

}  // namespace

Sighting look_for(hub::Prints& prints, const core::Message& message, hub::AreaKey area, hub::LinkKey link,
                  std::string_view scope) {
    Sighting sighting{{{}, area, link, core::fingerprint(message)}};
    hub::Print& print = sighting.print;
    if (!scope.empty()) {
        print.fingerprint.text.shape = core::hash_of(scope, print.fingerprint.text.shape);
        print.fingerprint.whole.shape = core::hash_of(scope, print.fingerprint.whole.shape);
    }
    if (!message.id.is_made()) {
        print.internet_id = hub::hash_of_id(message.id.internet);
        print.fido_id = hub::hash_of_id(message.id.fido);
    }
    print.is_rescanned = message.is_rescanned;
    const auto found = [&](const hub::Print& known) {
        if (known.is_rescanned && !print.is_rescanned)
            sighting.was_rescanned = true;
        else if (!sighting.original || (known.link == link && sighting.original->link != link))
            sighting.original = known;
    };
    for (const hub::Print& known : prints.find(print.fingerprint.whole.shape, area)) {
        if (known.fingerprint.whole.matches(print.fingerprint.whole) && !are_told_apart(known, print)) found(known);
    }
    if (sighting.original && sighting.original->link == link) return sighting;
    for (const core::Hash id : {print.internet_id, print.fido_id}) {
        for (const hub::Print& known : prints.find(id, area)) {
            if (known.fingerprint.text.matches(print.fingerprint.text))
                found(known);
            else
                sighting.id_was_known = true;
        }
    }
    return sighting;
}

void complete_parent(hub::Store& store, hub::AreaKey area, core::Ids& parent) {
    if (parent.internet.empty() == parent.fido.empty()) return;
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
