#include "toss/links/qwk/receipts.hpp"

#include "toss/rules/envelopes.hpp"

namespace toss::qwk_links {
namespace {

constexpr std::string_view receipt_control = "Receipt";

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
        &author, message, {"qwkhub"}, "Receipt: " + subject,
        fmt::format("Your message to {} about \"{}\" {}.", message.utf8(message.to.name), subject, what_happened));
}

void send_due_receipts(Hub& hub, Report& report) {
    const auto due = hub.store.requests.due_receipts();
    if (due.empty()) return;
    hub::Store::Transaction transaction(hub.store);
    Intake intake(hub, report);
    for (const auto& [key, packed] : due) {
        const auto stored = hub.store.messages.find(key);
        const hub::Link* author = stored ? unchanged_source(hub.roster, *stored) : nullptr;
        if (stored && author != nullptr)
            send_receipt(intake, *author, stored->message, "was put in their packet at " + core::format_local(packed));
    }
    hub.store.requests.clear_due_receipts();
    transaction.commit();
}

}  // namespace toss::qwk_links
