// SEEN-BY and PATH: which nodes have a piece of echomail, and by which it travelled.
#pragma once

#include <span>

#include "core/mail/address.hpp"

namespace fido {

inline constexpr std::string_view seen_by_prefix = "SEEN-BY:";
inline constexpr std::string_view path_prefix = "\x01PATH:";

// Appends the entries of one line, such as "1/100 101 2/5". Points and words that are no entry are left out.
void parse_net_nodes(std::string_view line, std::vector<core::NetNode>& into);

// Appends lines of at most 79 characters that begin with `prefix` and end in CR; none for an empty list.
void append_net_nodes(std::string& out, std::string_view prefix, std::span<const core::NetNode> list);

struct Trail {
    std::vector<core::NetNode> seen_by;  // ascending, without repeats
    std::vector<core::NetNode> path;
};

// The trail with which `own` passes a message on. `informed` is ascending and holds all who get it from here.
Trail extend_trail(std::span<const core::NetNode> seen_by, std::span<const core::NetNode> path,
                   const core::FidoAddress& own, std::span<const core::NetNode> informed);

}  // namespace fido
