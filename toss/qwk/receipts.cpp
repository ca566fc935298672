#include "toss/qwk/receipts.hpp"

namespace toss::qwk_links {
namespace {

constexpr std::string_view receipt_control = "Receipt";
constexpr std::string_view receipt_note_prefix = "qwk.receipt.";

}  // namespace

void take_receipt_request(core::Message& message) {
    constexpr std::string_view mark = "RRR";
    if (!message.subject.starts_with(mark) || message.is_for("All")) return;
    message.subject = std::string(core::trim(std::string_view(message.subject).substr(mark.size())));
    message.controls.push_back({core::Format::local, std::string(receipt_control)});
}

bool wants_receipt(const core::Message& message) {
    return message.control(core::Format::local, receipt_control).has_value();
}

void send_receipt(Intake& intake, const hub::Link& author, const core::Message& message,
                  std::string_view what_happened) {
    const std::string subject = message.utf8(message.subject);
    intake.reply(
        &author, message, "qwkhub", "Receipt: " + subject,
        fmt::format("Your message to {} about \"{}\" {}.", message.utf8(message.to.name), subject, what_happened));
}

void note_receipt_due(hub::Notes& notes, hub::MessageKey message) {
    notes.set(hub::LinkKey::hub, fmt::format("{}{}", receipt_note_prefix, hub::raw(message)),
              core::format_local(core::now()));
}

void send_due_receipts(Hub& hub, Report& report) {
    const auto due = hub.store.notes.with_prefix(hub::LinkKey::hub, receipt_note_prefix);
    if (due.empty()) return;
    hub::Store::Transaction transaction(hub.store);
    Intake intake(hub, report);
    for (const auto& [key, time] : due) {
        const auto stored = hub.store.messages.find(hub::MessageKey{core::parse_number<std::int64_t>(key).value_or(0)});
        const hub::Link* author = stored ? hub.roster.link(stored->source) : nullptr;
        if (stored && author != nullptr)
            send_receipt(intake, *author, stored->message, "was put in their packet at " + time);
        hub.store.notes.erase(hub::LinkKey::hub, std::string(receipt_note_prefix) + key);
    }
    transaction.commit();
}

}  // namespace toss::qwk_links
