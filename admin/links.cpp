#include "admin/links.hpp"

#include "admin/area_selection.hpp"
#include "toss/links/adapter.hpp"
#include "toss/rules/relay.hpp"
#include "toss/rules/subscriptions.hpp"

namespace admin {
namespace {

Lines change_link(toss::Hub& hub, std::string_view name,
                  const std::function<Lines(const hub::Link&, toss::Subscriptions)>& change) {
    const hub::Link& link = hub.roster.need_link(name);
    hub::Store::Transaction transaction(hub.store);
    Lines lines = change(link, toss::Subscriptions(hub, link));
    transaction.commit();
    for (const std::string& line : lines) hub.log.write("sysop: " + line);
    return lines;
}

}  // namespace

Lines pause_link(toss::Hub& hub, std::string_view name) {
    return change_link(hub, name, [](const hub::Link& link, toss::Subscriptions subscriptions) {
        subscriptions.pause(toss::Requester::sysop);
        return std::vector{fmt::format("{} is paused: its mail is queued, and not packed.", link.name)};
    });
}

Lines resume_link(toss::Hub& hub, std::string_view name) {
    return change_link(hub, name, [](const hub::Link& link, toss::Subscriptions subscriptions) {
        const bool was_paused = subscriptions.resume(toss::Requester::sysop) == toss::Change::done;
        return std::vector{fmt::format("{} {}.", link.name, was_paused ? "is resumed" : "was not paused")};
    });
}

Lines subscribe_link(toss::Hub& hub, std::string_view name, const std::vector<std::string>& areas) {
    return change_link(hub, name, [&](const hub::Link& link, toss::Subscriptions subscriptions) {
        std::vector<std::string> lines;
        for (const hub::Area* area : chosen_areas(hub.roster, areas, subscriptions.available())) {
            if (const auto obstacle = hub.adapter_for(link).obstacle(link, *area))
                throw core::UsageError(obstacle->reason);
            const toss::Change change = subscriptions.subscribe(*area, toss::Requester::sysop);
            if (change == toss::Change::refused)
                throw core::UsageError(
                    fmt::format("{} is only passed through, so no link can subscribe to it", area->tag));
            lines.push_back(fmt::format("{} {} {}.", link.name,
                                        change == toss::Change::done ? "now gets" : "already gets", area->tag));
        }
        return lines;
    });
}

Lines unsubscribe_link(toss::Hub& hub, std::string_view name, const std::vector<std::string>& areas) {
    return change_link(hub, name, [&](const hub::Link& link, toss::Subscriptions subscriptions) {
        std::vector<std::string> lines;
        for (const hub::Area* area : chosen_areas(hub.roster, areas, subscriptions.subscribed())) {
            const std::uint64_t before = hub.store.queue.of(link.key).size();
            const bool had_it = subscriptions.unsubscribe(*area, toss::Requester::sysop) == toss::Change::done;
            const std::uint64_t dropped = before - hub.store.queue.of(link.key).size();
            lines.push_back(
                fmt::format("{} {} {}{}.", link.name, had_it ? "no longer gets" : "did not get", area->tag,
                            dropped > 0 ? fmt::format("; {} left its queue", core::counted(dropped, "message")) : ""));
            if (area->restricted && hub.roster.may_join(link, *area))
                lines.push_back(fmt::format("{} may still post in {} and join it again; take the tag out at {}.",
                                            link.name, area->tag, link.location.str()));
        }
        return lines;
    });
}

Lines request_areas(toss::Hub& hub, std::string_view name, const toss::AreaRequest& request) {
    if (request.add.empty() && request.drop.empty() && request.rescan.empty() && !request.list)
        throw core::UsageError("give --add AREA, --drop AREA, --rescan AREA or --list");
    return change_link(hub, name, [&](const hub::Link& link, toss::Subscriptions subscriptions) {
        toss::Adapter& adapter = hub.adapter_for(link);
        const Lines warnings = adapter.request_areas(link, request);
        std::vector lines{fmt::format(
            "The request to {} ({} to add, {} to drop{}{}) leaves with the next toss.", link.name, request.add.size(),
            request.drop.size(), request.rescan.empty() ? "" : fmt::format(", {} to rescan", request.rescan.size()),
            request.list ? ", and its list" : "")};
        for (const hub::Area* area : subscriptions.subscribed()) {
            const auto names_it = [&](const std::string& given) {
                return core::is_pattern(given) ? core::matches_glob(given, area->tag.str())
                                               : adapter.area_named(link, given) == area;
            };
            if (std::ranges::none_of(request.drop, names_it)) continue;
            subscriptions.leave(*area);
            lines.push_back(fmt::format("{} gets no new posts in {}.", link.name, area->tag));
        }
        for (const std::string& area_name : request.add) {
            const hub::Area* area = adapter.area_named(link, area_name);
            if (area == nullptr) {
                if (!link.create_areas)
                    lines.push_back(
                        fmt::format("There is no area {} here; add it and subscribe {}, or its mail will be held.",
                                    area_name, link.name));
                continue;
            }
            // An uplink's number or newsgroup may be a restricted area's by chance.
            const toss::Requester requester =
                core::iequals(area_name, area->tag.str()) ? toss::Requester::sysop : toss::Requester::link;
            const toss::Change change = subscriptions.subscribe(*area, requester);
            if (change == toss::Change::done) lines.push_back(fmt::format("{} now gets {}.", link.name, area->tag));
            if (change == toss::Change::refused && area->restricted)
                lines.push_back(
                    fmt::format("Here {} is the restricted area {}; subscribe {} to it, or its mail will be held.",
                                area_name, area->tag, link.name));
        }
        lines.insert(lines.end(), warnings.begin(), warnings.end());
        return lines;
    });
}

std::uint64_t rescan(toss::Hub& hub, const Rescan& options) {
    constexpr std::uint64_t max_days = 36'500;
    const hub::Link& link = hub.roster.need_link(options.link);
    hub::Store::Transaction transaction(hub.store);
    toss::Subscriptions subscriptions(hub, link);
    const std::vector<const hub::Area*> subscribed = subscriptions.subscribed();
    std::uint64_t count = 0;
    for (const hub::Area* area :
         options.areas.empty() ? subscribed : chosen_areas(hub.roster, options.areas, subscribed)) {
        if (!hub.roster.is_subscribed(link, *area)) {
            throw core::UsageError(
                fmt::format("{0} does not get {1}; first run \"qwkhub link subscribe {0} {1}\"", link.name, area->tag));
        }
        hub::MessageNumber first = subscriptions.last(*area, options.last.value_or(UINT64_MAX));
        if (options.days) {
            const core::Instant since = core::now() - core::Days(std::min(*options.days, max_days));
            first = std::max(first, hub.store.messages.first_since(area->key, since));
        }
        count += subscriptions.rescan(*area, first);
    }
    transaction.commit();
    hub.log.write(fmt::format("rescan: {} for {}", core::counted(count, "message"), link.name));
    return count;
}

bool is_polled_by_mailer(const toss::Hub& hub, const hub::Link& link) {
    const auto is_relayed_by_it = [&](const hub::Area& area) { return hub.relay().link_for(area) == &link; };
    return !link.is_built_in() && std::ranges::any_of(hub.roster.areas(), is_relayed_by_it);
}

void poll_by_mailer(toss::Hub& hub, toss::Report& report, std::string_view name) {
    for (const hub::Link& link : hub.roster.links()) {
        if ((name.empty() || core::iequals(link.name.str(), name)) && is_polled_by_mailer(hub, link))
            toss::continue_on_error(hub, report, &link, [&] { hub.relay().poll(link); });
    }
}

}  // namespace admin
