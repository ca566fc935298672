// The console's pages. Each gathers the values for one template; console.cpp puts the layout around it.
#pragma once

#include "console/figures.hpp"
#include "console/form.hpp"
#include "toss/report.hpp"

namespace console {

struct Tab {
    std::string_view label;
    std::string_view href;
};
inline constexpr Tab overview_tab{"Overview", "/"}, links_tab{"Links", "/links"}, areas_tab{"Areas", "/areas"},
    messages_tab{"Messages", "/messages"}, trace_tab{"Trace", "/trace"}, held_tab{"Held", "/held"};

struct Page {
    Tab tab;
    std::string title;
    std::string_view file;
    Record values;
};

// The address names something that the hub does not have.
struct NotFound : core::Error {
    using core::Error::Error;
};

template <class Key>
Key key_from(std::string_view text) {
    const auto number = core::parse_number<std::int64_t>(text);
    if (!number) throw NotFound(fmt::format("\"{}\" is not a number", text));
    return Key{*number};
}

Page overview_page(toss::Hub& hub);
Page links_page(toss::Hub& hub);
Page link_page(toss::Hub& hub, std::string_view name);
Page areas_page(toss::Hub& hub);

hub::StoredMessage need_message(toss::Hub& hub, hub::MessageKey key);
Page messages_page(toss::Hub& hub, const Form& query);  // area, q, before
Page message_page(toss::Hub& hub, hub::MessageKey key);

Page trace_page(toss::Hub& hub, hub::MessageKey key);
Page trace_search_page(toss::Hub& hub, const Form& query);  // id

// What a retry or a drop did.
struct Outcome {
    std::string summary;
    std::vector<std::string> troubles;
};
// Under the lock. The form has `action` (retry or drop) and `file` (a number, or for a retry "all").
Outcome change_held(toss::Hub& hub, const Form& form);
hub::HeldFile held_file(toss::Hub& hub, hub::HeldKey key);  // throws NotFound
Page held_list_page(toss::Hub& hub, const Outcome& outcome);
Page held_file_page(toss::Hub& hub, hub::HeldKey key);
Page drop_question_page(toss::Hub& hub, hub::HeldKey key);

// The hub's state in the Prometheus text format. Every metric is a gauge.
std::string metrics(toss::Hub& hub);

}  // namespace console
