// Writes netmail as *.MSG files in the netmail folder.
#pragma once

#include "toss/links/fido/netmail_export.hpp"

namespace toss::fido_links {

class MsgFileWriter {
public:
    MsgFileWriter(const hub::Config& config, OutputBatch& batch) : config_(config), batch_(batch) {}

    // Mail for this hub is flagged Sent, so that nothing sends it; other mail is flagged Kill/Sent for the mailer.
    void file(Delivery& delivery, const OutgoingNetmail& netmail);

    static bool is_msg_file(const hub::Staged& staged);
    // Takes a higher number if an editor has used the planned one.
    static void publish(hub::Staged& staged);

private:
    const hub::Config& config_;
    OutputBatch& batch_;
    std::optional<std::uint64_t> last_number_;
};

// The path N.msg, where N is one more than the highest number in the folder.
core::Path next_stored_path(const core::Path& folder);

}  // namespace toss::fido_links
