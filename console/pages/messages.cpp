#include "console/mail_text.hpp"
#include "console/pages/pages.hpp"
#include "console/pages/parts.hpp"

namespace console {
namespace {

// A search reads the messages, so one page of it stops after so many.
constexpr std::uint64_t search_max_scanned = 50'000;
constexpr std::size_t max_details = 300;
constexpr std::size_t longest_detail = 2000;

Records area_choices(const toss::Hub& hub, std::optional<hub::AreaKey> chosen) {
    Records choices;
    for (const hub::Area& area : hub.roster.areas())
        choices.push_back({{"tag", area.tag.str()}, {"is_chosen", chosen == area.key}});
    choices.push_back({{"tag", std::string(hub::netmail_label)}, {"is_chosen", chosen == hub::AreaKey::netmail}});
    return choices;
}

Records subscribers_of(const toss::Hub& hub, const hub::Area& area) {
    Records links;
    for (const hub::Link& link : hub.roster.links()) {
        if (hub.roster.is_subscribed(link, area))
            links.push_back({{"name", link.name.str()}, {"href", link_href(link.name.str())}});
    }
    return links;
}

std::string net_nodes_text(const std::vector<core::NetNode>& nodes) {
    std::string text;
    for (const core::NetNode& each : nodes)
        text += fmt::format("{}{}/{}", text.empty() ? "" : " ", each.net, each.node);
    return text;
}

Records details_of(const core::Message& message) {
    Records details;
    const auto add = [&](const char* label, std::string_view bytes) {
        if (!bytes.empty() && details.size() < max_details)
            details.push_back({{"label", label}, {"detail", clipped(message.utf8(bytes), longest_detail)}});
    };
    add("Format", core::to_string(message.format));
    add("Character set", core::charset_name(message.charset));
    add("Message-ID", message.id.internet);
    add("MSGID", message.id.fido);
    add("In-Reply-To", message.parent.internet);
    add("REPLY", message.parent.fido);
    add("QWK route", message.route.str());
    add("SEEN-BY", net_nodes_text(message.seen_by));
    add("PATH", net_nodes_text(message.path));
    for (const core::Attachment& file : message.attachments)
        add("Attachment", fmt::format("{} ({})", file.name, size_text(file.content.size())));
    for (const core::ControlLine& line : message.controls) add("Control line", line.text);
    return details;
}

std::string parent_href(toss::Hub& hub, const hub::StoredMessage& stored) {
    const auto parent = hub.store.messages.find(stored.area, stored.message.parent);
    return parent ? message_href(parent->key) : "";
}

}  // namespace

hub::StoredMessage need_message(toss::Hub& hub, hub::MessageKey key) {
    auto stored = hub.store.messages.find(key);
    if (!stored) throw NotFound(fmt::format("there is no message {}; it may have expired", hub::raw(key)));
    return std::move(*stored);
}

Page messages_page(toss::Hub& hub, const Form& query) {
    const std::string tag = query["area"];
    hub::Search wanted{.anywhere = std::string(core::trim(query["q"])), .max_scanned = search_max_scanned};
    if (!query["before"].empty()) wanted.before = key_from<hub::MessageKey>(query["before"]);
    const hub::Area* area = tag == hub::netmail_label ? nullptr : hub.roster.area(core::AreaTag(tag));
    if (area != nullptr)
        wanted.area = area->key;
    else if (tag == hub::netmail_label)
        wanted.area = hub::AreaKey::netmail;
    else if (!tag.empty())
        throw NotFound(fmt::format("there is no area named {}", tag));

    const hub::Page found = hub.store.search(wanted);
    Records subscribers = area != nullptr ? subscribers_of(hub, *area) : Records{};
    const std::string first_href = area_href(tag) + "&q=" + percent_encode(wanted.anywhere);
    return {messages_tab,
            area != nullptr ? area->tag.str() : (wanted.area ? "Netmail" : "Messages"),
            "messages.html",
            {{"about", area != nullptr && area->title != area->tag.str() ? area->title : ""},
             {"has_subscribers", !subscribers.empty()},
             {"subscribers", std::move(subscribers)},
             {"words", wanted.anywhere},
             {"choices", area_choices(hub, wanted.area)},
             {"messages", message_rows(hub, found.messages)},
             {"newest_href", wanted.before ? first_href : ""},
             {"older_href", found.next ? fmt::format("{}&before={}", first_href, hub::raw(*found.next)) : ""}}};
}

Page message_page(toss::Hub& hub, hub::MessageKey key) {
    const hub::StoredMessage stored = need_message(hub, key);
    const hub::Heading heading = hub::Heading::of(stored.message);
    const std::string area = hub.roster.name_of(stored.area);
    const std::string source = hub.roster.name_of(stored.source);
    const bool is_listed = stored.area == hub::AreaKey::netmail || hub.roster.area(stored.area) != nullptr;
    MailText text = draw_mail_text(stored.message);
    return {messages_tab,
            subject_text(heading.subject),
            "message.html",
            {{"href", message_href(key)},
             {"area", area},
             {"area_href", is_listed ? area_href(area) : std::string(messages_tab.href)},
             {"number", std::to_string(hub::raw(stored.number))},
             {"from", clipped(heading.from)},
             {"to", clipped(heading.to)},
             {"written", written_text(heading.written)},
             {"arrived", ago(stored.arrived)},
             {"source", source},
             {"source_href", declared_link_href(hub, source)},
             {"parent_href", parent_href(hub, stored)},
             {"kind", heading.kind == core::Kind::message ? "" : std::string(core::to_string(heading.kind))},
             {"is_private", heading.is_private},
             {"text", std::move(text.lines)},
             {"has_colour", text.has_colour},
             {"has_art", text.has_art},
             {"is_mostly_art", text.is_mostly_art},
             {"is_cut", text.is_cut},
             {"details", details_of(stored.message)}}};
}

}  // namespace console
