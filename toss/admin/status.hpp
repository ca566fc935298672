// How the hub stands, for the command line and the web console. It only reads, and needs no lock.
// The pointers are into the hub's roster.
#pragma once

#include "toss/group/state.hpp"
#include "toss/hub.hpp"

namespace toss::admin {

// What is in bad/ from one sender.
struct Backlog {
    std::string sender;  // a link's name, or an address that is no link's
    std::uint64_t files = 0;
    std::uint64_t messages = 0;
    std::optional<core::Instant> oldest;
    std::string reason;  // of the newest file
};

// The first that applies.
enum class LinkState : std::uint8_t { removed, trouble, paused, stale, held, ok };
std::string_view to_string(LinkState state);

struct LinkStatus {
    std::string name;
    hub::LinkKey key{};
    const hub::Link* link = nullptr;  // null: it has left the configuration, and mail still waits for it
    std::uint64_t areas = 0;          // that it is subscribed to
    std::uint64_t queued = 0;
    std::optional<core::Instant> heard, packed, collected;
    bool has_packet_waiting = false;
    bool is_stale = false;  // it has neither sent nor collected anything for its stale_days
    hub::Pause pause = hub::Pause::none;
    std::optional<std::string> trouble;
    Backlog held;

    [[nodiscard]] LinkState state() const;
};

struct AreaStatus {
    const hub::Area* area = nullptr;
    std::uint64_t messages = 0;
    hub::NumberRange numbers;
    std::optional<core::Instant> newest;
    std::vector<const hub::Link*> subscribers;
};

struct HubStatus {
    // The declared links, then the built-in and removed ones that have mail or trouble.
    std::vector<LinkStatus> links;
    std::vector<Backlog> held;  // by sender, links included
    std::vector<GroupState> groups;
    std::vector<std::string> areas_gone;  // tags that have left the configuration, with mail still queued
    std::uint64_t messages = 0;
    std::uint64_t database_bytes = 0;

    [[nodiscard]] std::uint64_t queued() const;
    // A line for each thing that the sysop should look at.
    [[nodiscard]] std::vector<std::string> concerns() const;
    // Those of them that are about mail queued for a link, or in an area, that has left the configuration.
    [[nodiscard]] std::vector<std::string> stranded() const;
};

HubStatus hub_status(Hub& hub);
std::vector<AreaStatus> area_statuses(Hub& hub);

}  // namespace toss::admin
