#include "toss/links/qwk/references.hpp"

namespace toss::qwk_links {
namespace {

constexpr std::string_view uplink_number_control = "Uplink-Number";

// A made-up ID, so that the duplicate history can find a message by the uplink's number for it. Stored, never sent.
core::Ids uplink_number_id(const hub::Link& uplink, std::uint32_t number) {
    return {fmt::format("number {} at link {}", number, hub::raw(uplink.key)), {}};
}

bool continues_subject(const core::Message& reply, const core::Message& parent) {
    std::string_view subject = reply.subject;
    while (core::istarts_with(subject, "Re:")) subject = core::trim(subject.substr(3));
    return !subject.empty() &&
           core::lower(parent.utf8(parent.subject)).find(core::lower(reply.utf8(subject))) != std::string::npos;
}

}  // namespace

void post_threaded(hub::Store& store, Intake& intake, const hub::Link& link, const hub::Area& area, qwk::Entry& entry) {
    core::Message& message = entry.message;
    // Only classic uplinks: Mystic puts the conference in the message number field, and Synchronet sends IDs.
    const bool is_numbered = link.is_uplink() && link.qwk().dialect == hub::QwkDialect::classic && entry.number != 0;
    if (message.parent.empty() && entry.reference != 0) {
        if (is_numbered) {
            if (const auto parent = store.messages.find(area.key, uplink_number_id(link, entry.reference)))
                message.parent = parent->message.id;
        } else if (!link.is_uplink()) {
            // A node may be referring to its own numbering, so the subject must match too.
            const auto parent = store.messages.find(area.key, hub::MessageNumber{entry.reference});
            if (parent && continues_subject(message, parent->message)) message.parent = parent->message.id;
        }
    }
    if (is_numbered)
        message.controls.push_back({core::Format::local, fmt::format("{}: {}", uplink_number_control, entry.number)});
    if (intake.post(&link, area, std::move(message)) == Verdict::admitted && is_numbered)
        store.history.add_id(intake.tally().last, hub::hash_of_id(uplink_number_id(link, entry.number).internet));
}

std::uint32_t number_at_uplink(hub::Store& store, const hub::Link& uplink, hub::AreaKey area, const core::Ids& id) {
    if (uplink.qwk().dialect != hub::QwkDialect::classic) return 0;
    const auto stored = store.messages.find(area, id);
    if (!stored || stored->source != uplink.key) return 0;
    return qwk::read_number(stored->message.control(core::Format::local, uplink_number_control).value_or(""))
        .value_or(0);
}

}  // namespace toss::qwk_links
