// Every incoming message, of any format, is admitted, refused as a duplicate or held here, within the caller's
// transaction. `source` is null for mail that is written on the hub or comes from no link.
//
// Holding keeps the whole file in bad/. A retry reads it again, and what was admitted before is then a duplicate.
#pragma once

#include "core/problems.hpp"
#include "toss/import/packet_history.hpp"
#include "toss/report.hpp"

namespace toss {

enum class Verdict : std::uint8_t { admitted, duplicate, held, bounced };

struct NetmailResult {
    Verdict verdict = Verdict::admitted;
    const hub::Link* link = nullptr;  // the link that it was queued for
    std::string reason;               // why it was bounced or held
};

// Whether this sender name belongs to a program, such as AreaFix. Such mail is never answered or bounced.
bool is_robot(std::string_view name);

// A message from the hub itself, in UTF-8, with a new ID and the present time.
core::Message compose(const hub::Identity& hub, std::string from, std::string subject, std::string text);

class Intake {
public:
    Intake(Hub& hub, Report& report, hub::PacketKey packet = hub::PacketKey::none, bool is_retry = false);

    // Records who sent the file, for `status` and the log. `who` names the sender if `link` is null.
    void set_sender(const hub::Link* link, std::string who = {});

    // The adapter must already have put the source's ID first in a QWK route, and set a reader's From name.
    Verdict post(const hub::Link* source, const hub::Area& area, core::Message message);
    // Routes it by its `to` address, and bounces it if there is no route.
    NetmailResult netmail(const hub::Link* source, core::Message message);
    // Netmail that carries a post in transit. It goes on to the area's relay link.
    void pass_to_relay(const hub::Link* source, const hub::Link& uplink, core::Message message);
    // Queues the hub's own netmail to a link's robot, such as AreaFix. It is never rerouted to another link.
    void request(const hub::Link& link, core::Message message);
    // Returns it to its author with the reason; holds it if the author is a robot or cannot be reached.
    NetmailResult bounce(const hub::Link* source, core::Message message, std::string_view reason);
    // `area` is as the packet names it.
    Verdict hold(std::string_view area, const core::Message& message, std::string reason);

    // These store and queue a message with no duplicate or permission check. `write` is for the sysop's own mail.
    // `release` is for a message that was refused as a duplicate; its area must be in the configuration.
    Verdict write(const hub::Area& area, core::Message message);
    NetmailResult write(core::Message netmail);
    Verdict release(hub::StoredMessage copy);

    // Whether the post is a copy of one that is known.
    bool is_known(const hub::Area& area, const core::Message& message);

    // For a robot: true only the first time that this request is seen. Its text is not stored.
    // `scope` distinguishes otherwise identical requests, such as a bare DROP posted in two conferences.
    bool is_new_request(const hub::Link* source, const core::Message& request, std::string_view scope = {});
    // Sends a robot's answer, in UTF-8, to the request's author: back by `source`, or routed if that is null.
    // False if there is no route to the author.
    bool reply(const hub::Link* source, const core::Message& request, core::Party from, std::string subject,
               std::string text);
    // For a robot that has nothing to say but no: whether `sender` may be told so again today. The sender may be
    // another robot, which answers every refusal.
    bool may_refuse(std::string_view sender);
    // A line for the log, of what a robot has changed. It is written once the change is committed.
    void log_change(std::string line) { tally_.changes.push_back(std::move(line)); }
    // Bounces stored mail to its author or, failing that, to the sysop. False if the author is a robot.
    bool return_stored(const hub::StoredMessage& mail, std::string_view reason);

    // If any of these is damage, not just a warning, the file is held in bad/.
    core::Problems problems;
    PacketHistory history;

    struct Tally {
        const hub::Link* link = nullptr;
        std::string sender;
        std::uint64_t admitted = 0, duplicates = 0, held = 0;
        std::vector<hub::HeldItem> held_items;
        std::vector<std::string> changes;
        hub::MessageKey last{};  // the last message that was stored
    };
    [[nodiscard]] const Tally& tally() const { return tally_; }

private:
    hub::StoredMessage arrive(const hub::Link* source, hub::AreaKey area, core::Message message);
    Verdict refuse_duplicate(const DuplicateCheck& check, const hub::StoredMessage& mail);
    [[nodiscard]] std::optional<std::string> suspected_loop(const DuplicateCheck& check,
                                                            const hub::StoredMessage& mail) const;
    Verdict distribute(const DuplicateCheck& check, hub::StoredMessage& post);
    NetmailResult check_and_route(hub::StoredMessage& netmail, bool was_post = false);
    NetmailResult check_and_return(hub::StoredMessage& netmail, std::string_view reason);
    NetmailResult route(const DuplicateCheck& check, hub::StoredMessage& netmail);
    NetmailResult return_to_author(const DuplicateCheck& check, hub::StoredMessage& mail, std::string_view reason);
    bool send_bounce(const hub::Link* by, const core::Party& to, const hub::StoredMessage& mail,
                     std::string_view reason);
    bool send_answer(const hub::Link* by, core::Party to, core::Message answer);
    void store(const DuplicateCheck& check, hub::StoredMessage& mail);
    void learn_routes(const hub::StoredMessage& mail);
    void count(std::uint64_t& counter);

    Hub& hub_;
    Report& report_;
    hub::PacketKey packet_;
    bool is_retry_;
    core::Instant now_ = core::now();
    Tally tally_;
};

}  // namespace toss
