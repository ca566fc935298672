#include "toss/toss.hpp"

#include "toss/export/collection.hpp"
#include "toss/export/export.hpp"
#include "toss/export/queue_review.hpp"
#include "toss/folders.hpp"
#include "toss/import/import.hpp"

namespace toss {
namespace {

using Links = std::vector<const hub::Link*>;

bool is_one_of(const Links& links, const hub::Link* link) {
    return std::find(links.begin(), links.end(), link) != links.end();
}

// From every inbound, or only from the spools of `senders`.
void import_all(Hub& hub, Report& report, const Links* senders) {
    for (const auto& adapter : hub.adapters()) {
        if (senders == nullptr) continue_on_error(hub, report, nullptr, [&] { adapter->before_import(report); });
        for (const Inbound& inbound : adapter->inbounds()) {
            if (senders == nullptr || is_one_of(*senders, inbound.link))
                continue_on_error(hub, report, inbound.link, [&] { import_from(hub, report, *adapter, inbound); });
        }
    }
}

// Stores each link's trouble from this run, and clears the old trouble of the `served` links that had none.
void record_troubles(Hub& hub, Report& report, const Links& served) {
    if (const auto failure = hub.log.take_failure()) report.troubles.push_back(*failure);
    for (const auto& [key, activity] : hub.store.links.activity()) {
        const auto trouble = report.link_troubles.find(key);
        if (trouble != report.link_troubles.end())
            hub.store.links.set_trouble(key, trouble->second);
        else if (activity.trouble && is_one_of(served, hub.roster.link(key)))
            hub.store.links.set_trouble(key, std::nullopt);
    }
}

Links packed_by_toss(const Hub& hub) {
    Links links;
    for (const hub::Link& link : hub.roster.links()) {
        if (!link.pickup) links.push_back(&link);
    }
    return links;
}

}  // namespace

void toss_all(Hub& hub, Report& report) {
    make_hub_folders(hub, report);
    continue_on_error(hub, report, nullptr, [&] {
        delete_discards(hub);
        clear_scratch(hub);
    });
    record_all_collections(hub, report);
    import_all(hub, report, nullptr);
    review_queues(hub, report);
    const std::jthread checkpoint = hub.store.checkpoint_in_background();
    Links links = packed_by_toss(hub);
    export_to(hub, report, links);
    for (const auto& adapter : hub.adapters())
        continue_on_error(hub, report, nullptr, [&] { adapter->after_export(report); });
    // Only a successful `poll` clears the trouble of a link that we poll.
    std::erase_if(links, [](const hub::Link* link) { return !link->transport.url.empty(); });
    record_troubles(hub, report, links);
}

void toss_for(Hub& hub, Report& report, const Links& senders, const Links& callers) {
    if (!senders.empty()) import_all(hub, report, &senders);
    // An empty spool may have been imported by a run that was killed before it packed.
    const bool may_have_imported = !senders.empty() || !report.traffic.empty();
    Links links = may_have_imported ? packed_by_toss(hub) : Links{};
    // Pack for these when they call: a packet made now would be sent instead, without the mail that arrives later.
    std::erase_if(links, [](const hub::Link* link) { return link->transport.has_calls(); });
    for (const hub::Link* link : callers) {
        if (!is_one_of(links, link)) links.push_back(link);
    }
    // If nothing was imported, review only these links' queues, to keep the call short.
    review_queues(hub, report, may_have_imported ? nullptr : &links);
    export_to(hub, report, links);
    record_troubles(hub, report, links);
}

void export_queued(Hub& hub, Report& report) {
    toss_for(hub, report, {}, packed_by_toss(hub));
}

}  // namespace toss
