// One message's whole journey through the hub. It only reads, and needs no lock.
#pragma once

#include "toss/hub.hpp"

namespace admin {

// The values are in the order in which a trace lists them.
enum class Outcome : std::uint8_t {
    sent,
    staged,  // in a packet that is not yet in place
    queued,
    deferred,  // queued, until the sysop corrects something
    rerouted,
    bounced,
    not_sent,  // withheld, or never due
};
std::string_view to_string(Outcome outcome);  // as they are named here, but for not-sent

// What became of a message for one link. A link that rescanned it has several.
struct LinkOutcome {
    std::string link;
    Outcome outcome = Outcome::not_sent;
    std::optional<hub::PacketRecord> packet;
    bool is_rescan = false;
    std::string reason;                 // as it was recorded; or why it is still queued
    std::optional<core::Instant> time;  // of the packet, or of the recorded outcome
    std::optional<core::Instant> collected;
    bool is_waiting = false;  // its packet is in place, and the link has yet to take it
};

// "waiting to be collected", or when it was; empty if there is no telling.
std::string collection_text(const LinkOutcome& row);

struct RefusedCopy {
    hub::Duplicate duplicate;
    std::string link;
    std::optional<hub::PacketRecord> packet;
};

struct Trace {
    hub::MessageInfo info;                 // without a number once it has expired
    std::optional<core::Message> message;  // none: it has expired, or was a request to a robot
    std::string area;                      // a tag, or "(netmail)"
    std::string source;                    // a link's name, or "(hub)"
    std::optional<hub::PacketRecord> packet;
    std::vector<LinkOutcome> outcomes;
    std::vector<RefusedCopy> duplicates;
};

// A copy that was never admitted.
struct HeldCopy {
    hub::HeldFile file;
    std::string reason;
};

// `name` is a Message-ID with or without its brackets, a MSGID, either spelled as the other, TAG:NUMBER or
// netmail:NUMBER. Several messages may share an ID; oldest first.
std::vector<hub::MessageKey> find_messages(toss::Hub& hub, std::string_view name);
std::vector<HeldCopy> find_held(toss::Hub& hub, std::string_view name);

// The TAG:NUMBER or netmail:NUMBER of a stored message.
std::string short_name(const toss::Hub& hub, const hub::MessageInfo& info);

// Outside a transaction. Null if not even the duplicate history knows of it.
std::optional<Trace> trace(toss::Hub& hub, hub::MessageKey key);

}  // namespace admin
