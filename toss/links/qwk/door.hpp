// Carries out one packet's door commands (ADD, DROP, RESET and so on), and sends each author one reply with the
// results. Any user of a node's BBS can send such commands, so the node's sysop gets a copy.
#pragma once

#include "toss/import/intake.hpp"
#include "toss/links/qwk/conferences.hpp"
#include "toss/links/qwk/preferences.hpp"
#include "toss/rules/subscriptions.hpp"

namespace toss::qwk_links {

class Door {
public:
    Door(Hub& hub, Intake& intake, const hub::Link& link);

    // Queues the commands. Of `message`, only the author, ID and route are kept.
    void take(const core::Message& message, std::vector<qwk::DoorCommand> commands);

    // A packet may add a conference and post in it, or post and drop it, in either order. So commands run before its
    // messages are read, except a DROP that is the last command for its conference, which runs afterwards.
    void act_before_messages();
    void act_after_messages();

private:
    struct Request {
        std::size_t author = 0;
        qwk::DoorCommand command;
        std::optional<std::string> outcome;
    };

    [[nodiscard]] std::optional<std::string> refusal(const core::Message& author) const;
    std::string carry_out(const Request& request);
    std::string change_conference(const qwk::DoorCommand& command);
    std::string add(const hub::Area& area, const qwk::DoorCommand& command);
    std::string reset_all(const qwk::Pointer& pointer);
    std::uint64_t move_pointer(const hub::Area& area, const qwk::Pointer& pointer);
    std::string set_switch(const qwk::DoorCommand& command);
    std::string set_limit(const qwk::DoorCommand& command);
    std::string request_file(const std::string& name);
    std::string request_attachment(const qwk::DoorCommand& command);
    void answer();

    Hub& hub_;
    Intake& intake_;
    const hub::Link& link_;
    Conferences conferences_;
    Subscriptions subscriptions_;
    Preferences preferences_;
    std::vector<core::Message> authors_;
    std::vector<Request> requests_;
};

// Whether a node only passes the message on for another system.
bool is_relayed(const core::Message& message);

}  // namespace toss::qwk_links
