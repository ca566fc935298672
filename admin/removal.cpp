#include "admin/removal.hpp"

#include "toss/export/queue_review.hpp"

namespace admin {
namespace {

[[noreturn]] void throw_not_ours(std::string_view kind, std::string_view name, const hub::Location& location) {
    throw core::UsageError(
        fmt::format("{1} is declared at {2}, which qwkhub does not rewrite. Delete it there, then run \"qwkhub {0} "
                    "remove {1}\" again to clear what is queued",
                    kind, name, location.str()));
}

hub::LinkKey link_key(toss::Hub& hub, std::string_view name) {
    const auto parsed = core::LinkName::parse(name);
    const auto known = parsed ? hub.store.links.find(*parsed) : std::nullopt;
    return known ? *known : hub.roster.need_link(name).key;
}

hub::AreaKey area_key(toss::Hub& hub, std::string_view tag) {
    const auto known = hub.store.areas.find(core::AreaTag(tag));
    return known ? *known : hub.roster.need_area(tag).key;
}

// `declared` is a link or an area, or null.
void remove_from_config(toss::Writer& writer, const auto* declared) {
    if (declared == nullptr || declared->location.file.empty()) return;
    hub::ConfigEdit edit(writer.hub().config);
    edit.remove(*declared);
    writer.apply(edit);
}

}  // namespace

Removal plan_link_removal(toss::Hub& hub, std::string_view name) {
    const hub::LinkKey key = link_key(hub, name);
    const hub::Link* link = hub.roster.link(key);
    if (link != nullptr && !hub::ConfigEdit(hub.config).may_change(*link))
        throw_not_ours("link", link->name.str(), link->location);
    Removal removal{hub.roster.name_of(key), hub.store.queue.of(key).size()};
    for (const hub::Staged& staged : hub.store.packets.staged()) {
        if (staged.link == key) removal.undelivered += hub.store.packets.entries_of(staged.packet).size();
    }
    return removal;
}

std::string remove_link(toss::Writer& writer, std::string_view name) {
    const Removal removal = plan_link_removal(writer.hub(), name);
    const hub::LinkKey key = link_key(writer.hub(), name);
    remove_from_config(writer, writer.hub().roster.link(key));
    toss::Report report;
    toss::close_queue(writer.hub(), report, key);
    writer.hub().log.write(fmt::format("removed: the link {}, with {} queued", removal.name, removal.undelivered));
    return removal.name;
}

Removal plan_area_removal(toss::Hub& hub, std::string_view tag) {
    const hub::AreaKey key = area_key(hub, tag);
    const hub::Area* area = hub.roster.area(key);
    if (area != nullptr && !area->location.file.empty() && !hub::ConfigEdit::may_change(*area))
        throw_not_ours("area", area->tag.str(), area->location);
    Removal removal{hub.roster.name_of(key)};
    for (const auto& size : hub.store.queue.sizes()) {
        for (const hub::Entry entry : hub.store.queue.of(size.first)) {
            const auto info = hub.store.messages.info(entry.message);
            removal.undelivered += info && info->area == key ? 1U : 0U;
        }
    }
    return removal;
}

std::string remove_area(toss::Writer& writer, std::string_view tag) {
    const Removal removal = plan_area_removal(writer.hub(), tag);
    const hub::AreaKey key = area_key(writer.hub(), tag);
    remove_from_config(writer, writer.hub().roster.area(key));
    toss::Hub& hub = writer.hub();
    hub::Store::Transaction transaction(hub.store);
    for (const auto& size : hub.store.queue.sizes())
        toss::withhold_queued(hub, size.first, key, "the sysop removed the area");
    hub.store.areas.remove(key);
    transaction.commit();
    hub.log.write(fmt::format("removed: the area {}, with {} queued", removal.name, removal.undelivered));
    return removal.name;
}

}  // namespace admin
