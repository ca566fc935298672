// Door commands: what a node or a reader asks of the hub, in a control message or in TODOOR.EXT.
// Only what was understood is kept, so a password cannot be stored or quoted by mistake.
#pragma once

#include "core/limits.hpp"
#include "core/mail/message.hpp"
#include "qwk/packet/control_files.hpp"

namespace qwk {

// Where the last-read pointer goes.
struct Pointer {
    enum class From : std::uint8_t { zero, high, low };
    From from = From::high;
    std::uint32_t distance = 0;  // up from zero or from the lowest number, down from the highest
    friend bool operator==(const Pointer&, const Pointer&) = default;
};

enum class Verb : std::uint8_t {
    add,
    drop,
    reset,
    reset_all,
    own,  // these six are switches
    bulletins,
    files,
    welcome,
    goodbye,
    indexes,
    max_bytes,  // these three take an amount; 0 lifts the limit
    max_per_conference,
    max_messages,
    request_file,
    request_attachment,  // the amount is the message's number
    meaningless,         // a door's command that a hub has no use for
    invalid,
};

struct DoorCommand {
    Verb verb = Verb::invalid;
    core::Conference conference{};
    std::optional<Pointer> pointer;
    core::Selection selection = core::Selection::all;
    bool is_on = false;
    std::uint64_t amount = 0;
    std::string file;
    std::string name;   // its first word, or its place where that word is unknown
    std::string fault;  // why it is invalid
};

bool is_control_name(std::string_view to);

enum class CommandLook : std::uint8_t {
    command,
    mistyped,  // a few words that begin with a command's name, or with a typo of one
    prose,
};
// What a message to a door looks like.
CommandLook look_of(const core::Message& message, const core::Limits& limits);

// The subject's command, or the body's if the subject is CONFIG.
std::vector<DoorCommand> read_door_commands(const core::Message& message, core::Conference conference,
                                            const core::Limits& limits);
std::vector<DoorCommand> read_todoor_ext(const core::Bytes& bytes, const core::Limits& limits);

}  // namespace qwk
