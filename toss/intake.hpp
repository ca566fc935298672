// The one way in. Every message of every format is admitted, refused as a duplicate or held here, within the
// caller's transaction. `source` is null for what is written on the hub, or comes from no link.
//
// Holding keeps the whole file in bad/. A retry reads it again, and what was admitted before is then a duplicate.
#pragma once

#include "core/problems.hpp"
#include "toss/duplicates.hpp"
#include "toss/report.hpp"

namespace toss {

enum class Verdict : std::uint8_t { admitted, duplicate, held, bounced };

// Whether mail under this name is from a program, and so must never be answered.
bool is_robot(std::string_view name);

// A message from the hub itself, in UTF-8, with a new ID and the present time.
core::Message compose(const hub::Identity& hub, std::string from, std::string subject, std::string text);

class Intake {
public:
    Intake(Hub& hub, Report& report, hub::PacketKey packet = hub::PacketKey::none, bool is_retry = false);

    // Who sent the file, for `status` and the log. `who` names a sender that is no link.
    void sent_by(const hub::Link* link, std::string who = {});

    // The adapter has put the source's own ID at the front of a QWK route, and forced a reader's name.
    Verdict post(const hub::Link* source, const hub::Area& area, core::Message message);
    // Routes by `to`, and bounces what has no way. With `by`, it goes to that link as it is addressed.
    Verdict netmail(const hub::Link* source, core::Message message, const hub::Link* by = nullptr);
    // Returns it to its author with the reason; holds it if the author is a robot or cannot be reached.
    Verdict bounce(const hub::Link* source, core::Message message, std::string_view reason);
    // `area` is as the packet names it.
    Verdict hold(std::string_view area, const core::Message& message, std::string reason);
    // Stores and queues a post without asking whether it is a duplicate or allowed.
    hub::MessageKey release(const hub::Link* source, const hub::Area& area, core::Message message);

    // For a robot: true only the first time that this request is seen. Its text is not stored.
    // `scope` tells apart requests that are alike but for it, such as the conference of a bare DROP.
    bool is_new_request(const hub::Link* source, const core::Message& request, std::string_view scope = {});
    // Sends a robot's answer, in UTF-8, to the request's author: back by `source`, or routed if that is null.
    // False if there is no way to the author.
    bool reply(const hub::Link* source, const core::Message& request, std::string from, std::string subject,
               std::string text);

    // Damage here keeps the file in bad/.
    core::Problems problems;

    struct Tally {
        const hub::Link* link = nullptr;
        std::string sender;
        std::uint64_t admitted = 0, duplicates = 0, held = 0;
        std::vector<hub::HeldItem> held_items;
        hub::MessageKey last{};  // the newest that was stored
    };
    [[nodiscard]] const Tally& tally() const { return tally_; }

private:
    Sighting look(const hub::Link* source, hub::AreaKey area, core::Message& message, std::string_view scope = {});
    Verdict refuse_duplicate(const Sighting& sighting, const core::Message& message);
    hub::MessageKey store(Sighting sighting, core::Message& message);
    void distribute(const Sighting& sighting, const hub::Link* source, const hub::Area& area, core::Message& message);
    void send(const Sighting& sighting, const hub::Link& link, core::Message& message);
    Verdict return_to_author(const Sighting& sighting, const hub::Link* source, core::Message& message,
                             std::string_view reason);
    void learn_routes(const hub::Link* source, const core::Message& message, bool is_netmail);
    void count(std::uint64_t& counter);

    Hub& hub_;
    Report& report_;
    hub::PacketKey packet_;
    bool is_retry_;
    core::Instant now_ = core::now();
    Tally tally_;
};

}  // namespace toss
