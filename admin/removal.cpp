#include "admin/removal.hpp"

#include "core/os/folder.hpp"
#include "hub/config/config_edit.hpp"
#include "hub/store/links/removal.hpp"
#include "toss/export/queue_review.hpp"

namespace admin {
namespace {

[[noreturn]] void throw_not_ours(std::string_view kind, std::string_view name, const hub::Location& location) {
    throw core::UsageError(
        fmt::format("{1} is declared at {2}, which qwkhub does not rewrite. Delete it there, then run \"qwkhub {0} "
                    "remove {1}\" again to clear what is queued",
                    kind, name, location.str()));
}

}  // namespace

LinkRemoval::LinkRemoval(toss::Hub& hub, std::string_view name) : hub_(hub) {
    const auto parsed = core::LinkName::parse(name);
    const auto known = parsed ? hub::known_link(hub.store.database, *parsed) : std::nullopt;
    key_ = known ? *known : hub.roster.need_link(name).key;
    const hub::Link* link = hub.roster.link(key_);
    if (link != nullptr && !hub::ConfigEdit(hub.config).may_change(*link))
        throw_not_ours("link", link->name.str(), link->location);
}

std::uint64_t LinkRemoval::undelivered() const {
    std::uint64_t count = hub_.store.queue.of(key_).size();
    for (const hub::Staged& staged : hub_.store.packets.staged()) {
        if (staged.link == key_) count += hub_.store.packets.find(staged.packet).value_or(hub::PacketRecord{}).messages;
    }
    return count;
}

void LinkRemoval::carry_out() {
    const std::uint64_t dropped = undelivered();
    if (const hub::Link* link = hub_.roster.link(key_)) {
        hub::ConfigEdit edit(hub_.config);
        edit.remove(*link);
        edit.apply();
    }
    // Its netmail must be routed without it.
    toss::Hub without_it(hub::load_config(hub_.config.paths.config));
    toss::Report report;
    toss::close_queue(without_it, report, key_);
    hub_.log.write(fmt::format("removed: the link {}, with {} queued", name(), dropped));
}

AreaRemoval::AreaRemoval(toss::Hub& hub, std::string_view tag) : hub_(hub) {
    const auto known = hub::known_area(hub.store.database, core::AreaTag(tag));
    key_ = known ? *known : hub.roster.need_area(tag).key;
    const hub::Area* area = hub.roster.area(key_);
    if (area != nullptr && !area->location.file.empty() && !hub::ConfigEdit::may_change(*area))
        throw_not_ours("area", area->tag.str(), area->location);
}

std::uint64_t AreaRemoval::undelivered() const {
    std::uint64_t count = 0;
    for (const auto& size : hub_.store.queue.sizes()) {
        const hub::Entries queue = hub_.store.queue.of(size.first);
        for (auto reader = queue.read(); const auto entry = reader.next();) {
            const auto info = hub_.store.messages.info(entry->message);
            count += info && info->area == key_ ? 1U : 0U;
        }
    }
    return count;
}

void AreaRemoval::carry_out() {
    const std::uint64_t dropped = undelivered();
    if (const hub::Area* area = hub_.roster.area(key_); area != nullptr && !area->location.file.empty()) {
        hub::ConfigEdit edit(hub_.config);
        edit.remove(*area);
        edit.apply();
    }
    hub::Store::Transaction transaction(hub_.store);
    for (const auto& size : hub_.store.queue.sizes())
        toss::withhold_queued(hub_, size.first, key_, "the sysop removed the area");
    hub::forget_area(hub_.store.database, key_);
    transaction.commit();
    hub_.log.write(fmt::format("removed: the area {}, with {} queued", name(), dropped));
}

}  // namespace admin
