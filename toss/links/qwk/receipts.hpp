// Return receipts, which a reader asks for by opening a subject with RRR.
#pragma once

#include "toss/import/intake.hpp"

namespace toss::qwk_links {

// Moves the request from the subject into a control line. A post to All has nobody to give a receipt.
void take_receipt_request(core::Message& message);
bool wants_receipt(const core::Message& message);

void send_receipt(Intake& intake, const hub::Link& author, const core::Message& message,
                  std::string_view what_happened);

// Sends the receipts that the last export recorded. It could not queue them itself, as it was rewriting the queues.
void send_due_receipts(Hub& hub, Report& report);

}  // namespace toss::qwk_links
