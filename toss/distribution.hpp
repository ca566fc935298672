// Who gets an area's message: the loop, privacy and gate rules, for every format.
#pragma once

#include "toss/hub.hpp"

namespace toss {

enum class Withheld : std::uint8_t {
    source,
    on_route,
    in_seen_by,
    is_private,
    not_echoed,
    rescanned,
    no_gate,
    cannot_carry
};
std::string_view to_string(Withheld reason);

class Distribution {
public:
    // `source` is null for a post made on the hub. All must outlive it.
    Distribution(const Hub& hub, const hub::Area& area, const core::Message& message, const hub::Link* source);

    // Why a subscriber does not get the message. A link that asks for old mail gets it even if it has seen it.
    [[nodiscard]] std::optional<Withheld> withheld_from(const hub::Link& link, bool is_rescan = false) const;

private:
    [[nodiscard]] bool is_in_seen_by(const hub::Link& link) const;
    [[nodiscard]] bool may_see_private(const hub::Link& link) const;

    const Hub& hub_;
    const hub::Area& area_;
    const core::Message& message_;
    const hub::Link* source_;
    std::vector<core::NetNode> seen_by_;  // sorted
};

// Where a message has been here before, if its route or PATH says so.
std::optional<std::string> find_loop(const hub::Identity& hub, const core::Message& message, const hub::Link* source);

}  // namespace toss
