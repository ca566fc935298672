// How links, areas, packets and messages look, wherever more than one command shows them.
#pragma once

#include "admin/status.hpp"
#include "tools/qwkhub/output.hpp"

namespace tools {

std::string time_or_never(const std::optional<core::Instant>& time);
// One line, "Label:   value", with the values aligned; nothing for an empty value.
void print_field(std::string_view label, std::string_view value);

Json link_as_json(const admin::LinkStatus& status);
Json held_summary_as_json(const admin::HeldSummary& summary);
void print_links(const std::vector<admin::LinkStatus>& links);

Json area_as_json(const admin::AreaStatus& status);
Json packet_as_json(const std::optional<hub::PacketRecord>& packet);

// Adds its fields to `json`.
void add_heading(Json& json, const hub::Heading& heading);
void print_heading(const hub::Heading& heading);

// As JSON, or as the table, or as `if_empty`.
void print_list(bool as_json, const Json& list, const Table& table, std::string_view if_empty);

}  // namespace tools
