#include "admin/held.hpp"
#include "console/pages/pages.hpp"
#include "console/pages/parts.hpp"
#include "toss/toss.hpp"

namespace console {
namespace {

constexpr std::size_t max_files_listed = 200;
constexpr std::size_t longest_reason = 1000;

Record held_row(const toss::Hub& hub, const hub::HeldFile& held) {
    return {{"number", std::to_string(hub::raw(held.key))},
            {"href", held_href(held.key)},
            {"file", held.name},
            {"path", (hub.config.paths.bad / held.file).string()},
            {"sender", held.sender},
            {"time", ago(held.time)},
            {"size", size_text(held.bytes)},
            {"count", held.messages > 0 ? counted(held.messages, "message") : ""},
            {"reason", clipped(held.items.at(0).reason, longest_reason)}};
}

Outcome retry_files(toss::Hub& hub, const std::vector<hub::HeldKey>& keys) {
    toss::Report report;
    for (const hub::HeldKey key : keys) admin::retry_held(hub, report, key);
    toss::toss_for(hub, report, {}, {});
    std::uint64_t admitted = 0;
    for (const auto& entry : report.traffic) admitted += entry.second.messages_in;
    Outcome outcome{fmt::format("Retried {}: {} admitted.", counted(keys.size(), "file"), counted(admitted, "message")),
                    report.troubles};
    for (const std::string& line : report.held) outcome.troubles.push_back("Still held: " + line);
    return outcome;
}

}  // namespace

hub::HeldFile held_file(toss::Hub& hub, hub::HeldKey key) {
    auto held = hub.store.held.find(key);
    if (!held) {
        throw NotFound(
            fmt::format("nothing is held under the number {}; it may have been retried or dropped", hub::raw(key)));
    }
    return std::move(*held);
}

Page held_list_page(toss::Hub& hub, const Outcome& outcome) {
    const std::vector<hub::HeldKey> keys = hub.store.held.keys();
    Records files;
    for (auto key = keys.rbegin(); key != keys.rend() && files.size() < max_files_listed; ++key) {
        if (const auto held = hub.store.held.find(*key)) files.push_back(held_row(hub, *held));
    }
    Records troubles;
    for (const std::string& line : outcome.troubles) {
        if (troubles.size() < max_files_listed) troubles.push_back({{"line", clipped(line, longest_reason)}});
    }
    return {held_tab,
            "Held mail",
            "held.html",
            {{"summary", outcome.summary},
             {"has_troubles", !troubles.empty()},
             {"troubles", std::move(troubles)},
             {"file_count", keys.empty() ? "" : counted(keys.size(), "file")},
             {"unlisted", keys.size() > max_files_listed ? counted(keys.size() - max_files_listed, "older file") : ""},
             {"files", std::move(files)}}};
}

Page held_file_page(toss::Hub& hub, hub::HeldKey key) {
    const hub::HeldFile held = held_file(hub, key);
    Records items;
    std::uint64_t listed = 0;
    for (const hub::HeldItem& item : held.items) {
        listed += item.is_message() ? 1U : 0U;
        items.push_back({{"reason", clipped(item.reason, longest_reason)},
                         {"area", clipped(item.area)},
                         {"from", clipped(item.author)},
                         {"subject", subject_text(item.subject)}});
    }
    Record values = held_row(hub, held);
    values.push_back({"items", std::move(items)});
    values.push_back({"unlisted", held.messages > listed ? counted(held.messages - listed, "more message") : ""});
    return {held_tab, held.name, "held_file.html", std::move(values)};
}

Page drop_question_page(toss::Hub& hub, hub::HeldKey key) {
    const hub::HeldFile held = held_file(hub, key);
    return {held_tab, fmt::format("Drop {}?", held.name), "held_drop.html", held_row(hub, held)};
}

Outcome change_held(toss::Hub& hub, const Form& form) {
    const std::string action = form["action"];
    if (action == "retry" && form["file"] == "all") return retry_files(hub, hub.store.held.keys());
    if (action != "retry" && action != "drop")
        throw NotFound(fmt::format("there is no action \"{}\"; a held file takes retry or drop", action));
    const hub::HeldFile held = held_file(hub, key_from<hub::HeldKey>(form["file"]));
    if (action == "retry") return retry_files(hub, {held.key});
    admin::drop_held(hub, held.key);
    return {fmt::format("Dropped {} from {}.", held.name, held.sender)};
}

}  // namespace console
