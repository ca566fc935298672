// How the hub stands, for the command line and the web console. It only reads, and needs no lock.
// The pointers are into the hub's roster.
#pragma once

#include "toss/hub.hpp"
#include "toss/rules/relay.hpp"

namespace admin {

// What is in bad/ from one sender.
struct HeldSummary {
    std::string sender;  // a link's name, or an address that is no link's
    std::uint64_t files = 0;
    std::uint64_t messages = 0;
    std::optional<core::Instant> oldest;
    std::string reason;  // of the newest file
};

// Queued mail that waits for the sysop to correct something.
struct Deferred {
    std::string area;  // a tag, or "(netmail)"
    std::string reason;
    std::uint64_t messages = 0;
    bool is_area_gone = false;
};

// Mail that was bounced or left a queue unsent is shown for so long.
inline constexpr core::Days unsent_days{7};

struct Unsent {
    std::string link;  // "(hub)" for mail that had no way when it came
    hub::OutcomeKind kind{};
    std::string reason;
    std::uint64_t messages = 0;
};

// The first that applies.
enum class LinkState : std::uint8_t { removed, trouble, paused, stale, held, deferred, ok };
std::string_view to_string(LinkState state);

struct LinkStatus {
    std::string name;
    hub::LinkKey key{};
    const hub::Link* link = nullptr;  // null: it has left the configuration, and mail still waits for it
    std::uint64_t areas = 0;          // that it is subscribed to
    std::uint64_t queued = 0;
    std::vector<Deferred> deferred;            // part of `queued`
    std::uint64_t uncollected = 0;             // messages in packets that wait for it
    std::vector<hub::PacketRecord> misplaced;  // those that wait under its former address or type
    std::optional<core::Instant> heard, packed, collected;
    bool has_packet_waiting = false;
    bool is_stale = false;  // it has neither sent nor collected anything for its stale_days
    hub::Pause pause = hub::Pause::none;
    std::optional<std::string> trouble;
    HeldSummary held;

    [[nodiscard]] LinkState state() const;
    [[nodiscard]] std::uint64_t deferred_count() const;
    [[nodiscard]] std::string misplaced_text() const;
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
    std::vector<HeldSummary> held;  // by sender, links included
    std::vector<toss::RelayState> groups;
    std::vector<std::string> areas_gone;  // tags that have left the configuration, with mail still queued
    std::vector<Unsent> unsent;
    std::uint64_t messages = 0;
    std::uint64_t database_bytes = 0;

    [[nodiscard]] std::uint64_t queued() const;
    [[nodiscard]] std::uint64_t deferred() const;
    // A line for each thing that the sysop should look at.
    [[nodiscard]] std::vector<std::string> concerns() const;
    // Those of them that are about deferred mail.
    [[nodiscard]] std::vector<std::string> deferral_concerns() const;
};

HubStatus hub_status(toss::Hub& hub);
std::vector<AreaStatus> area_statuses(toss::Hub& hub);

}  // namespace admin
