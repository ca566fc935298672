// What several pages show: the addresses of things, a link's state, a row of a message list, the traffic charts.
#pragma once

#include "admin/status.hpp"
#include "console/template.hpp"

namespace console {

inline constexpr unsigned charted_days = 30;

std::string link_href(std::string_view name);
// Empty unless a link of that name is declared.
std::string declared_link_href(const toss::Hub& hub, std::string_view name);
std::string area_href(std::string_view tag);
std::string message_href(hub::MessageKey key);
std::string held_href(hub::HeldKey key);

// Shortened with an ellipsis, so that no field of a message can swell a page.
std::string clipped(std::string_view utf8, std::size_t size = 300);
std::string subject_text(std::string_view utf8);

// name, href, state, and a note that explains the state.
Record link_state(const admin::LinkStatus& status);
// For message_rows.html.
Records message_rows(const toss::Hub& hub, const std::vector<hub::ListedMessage>& messages);
std::string deferred_text(const admin::Deferred& mail);
// For unsent.html.
Records unsent_rows(const toss::Hub& hub, const std::vector<admin::Unsent>& unsent);
Markup traffic_charts(const std::vector<hub::DayTraffic>& days);

}  // namespace console
