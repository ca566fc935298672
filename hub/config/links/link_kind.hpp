// The properties of each `type:` of link. The LinkKind constants are in this folder, one file for each format.
// Other code reads these properties and never tests for a particular type. CONTRIBUTING.md shows how to add one.
#pragma once

#include <span>

#include "core/mail/message.hpp"

namespace hub {

class Fields;
struct Identity;
struct Link;

enum class Role : std::uint8_t {
    node,      // a system that we feed
    uplink,    // a system that feeds us, and that we log in to
    peer,      // a system that may be either
    reader,    // a person with an offline mail reader
    built_in,  // a part of this hub. Every hub has one of each such kind, so that all mail leaves by a queue
};

// A password that both sides keep as plain text.
struct SharedPassword {
    std::string_view key;
    std::string_view label;
    std::size_t length;  // of a generated password
};

struct LinkKind {
    std::string_view name;  // as `type:` spells it
    core::Format network;   // readers and the sysop's folder are Format::local
    Role role;
    std::string_view adapter;  // Adapter::name of the adapter that imports and exports its mail
    // Reads the keys that only this kind has.
    void (*read_keys)(Fields& fields, Link& link, const Identity& hub) = nullptr;
    std::string_view built_in_name;

    // The packets in its spool; {hub} is the hub's ID and {link} the link's name. Empty if it has no spool.
    std::string_view outgoing_packet, incoming_packet;
    bool takes_any_upload_name = false;

    // For `link add`: the key that must be given, and the error if it is not.
    std::string_view required_key, missing_key_error;
    std::span<const SharedPassword> shared_passwords;  // empty: it has one `password`, for logging in
};

std::span<const LinkKind* const> link_kinds();

// The first two leave out the built-in kinds.
std::vector<std::string_view> link_kind_names();
const LinkKind* find_link_kind(std::string_view name);
const LinkKind& link_kind_for(core::Format network, Role role);

}  // namespace hub
