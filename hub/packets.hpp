// The record of every packet in and out, and of the outgoing ones that are not yet in place.
#pragma once

#include <vector>

#include "hub/database.hpp"
#include "hub/entries.hpp"
#include "hub/home.hpp"

namespace hub {

struct PacketRecord {
    PacketKey key{};
    LinkKey link{};
    bool outgoing = false;
    std::string name;
    core::Instant time;
    std::uint64_t bytes = 0;
    std::uint64_t messages = 0;
    std::uint64_t duplicates = 0;
    bool held = false;
};

// A file that is committed, and still has to be published.
struct Staged {
    PacketKey packet{};
    LinkKey link{};
    core::Path temporary;
    core::Path destination;
    std::string note;  // from the outbox to its adapter
};

class Packets {
public:
    Packets(Database& database, Home home) : database_(database), home_(std::move(home)) {}

    // The key that the next packet gets; an incoming one's messages need it before its counts are known.
    PacketKey next_key();
    void add_incoming(const PacketRecord& packet, const std::optional<std::string>& claim);
    std::optional<PacketRecord> with_claim(std::string_view claim);
    std::optional<PacketRecord> find(PacketKey key);

    PacketKey stage(const PacketRecord& packet, const Entries& entries, const Staged& staged);
    std::vector<Staged> staged();
    void mark_published(const Staged& staged);

private:
    Database& database_;
    Home home_;
};

}  // namespace hub
