#include "toss/links/fido/netmail_filer.hpp"

#include <algorithm>

#include "core/os/folder.hpp"
#include "fido/layout.hpp"
#include "fido/stored_message.hpp"

namespace toss::fido_links {
namespace {

constexpr std::string_view stored_note = "msg";

std::uint64_t highest_stored_number(const core::Path& folder) {
    std::uint32_t highest = 0;
    for (const std::string& name : core::list_names(folder))
        highest = std::max(highest, fido::stored_message_number(name).value_or(0));
    return highest;
}

core::Path stored_path(const core::Path& folder, std::uint64_t number) {
    return folder / fmt::format("{}.msg", number);
}

}  // namespace

core::Path next_stored_path(const core::Path& folder) {
    return stored_path(folder, highest_stored_number(folder) + 1);
}

void MsgFileWriter::file(Delivery& delivery, const OutgoingNetmail& netmail) {
    namespace attribute = fido::attribute;
    const core::Path& folder = config_.paths.fido_netmail;
    last_number_ = (last_number_ ? *last_number_ : highest_stored_number(folder)) + 1;
    const std::uint16_t whose = is_this_hub(config_, netmail.ends.from) ? attribute::local : attribute::in_transit;
    const std::uint16_t marks =
        is_this_hub(config_, netmail.ends.to) ? attribute::sent : whose | attribute::kill_when_sent;

    OutputFile& output = batch_.start(stored_path(folder, *last_number_), std::string(stored_note));
    output.file().write(fido::encode_stored_message(netmail.encoded, netmail.ends, marks));
    output.record(delivery);
    output.close();
}

bool MsgFileWriter::is_msg_file(const hub::Staged& staged) {
    return staged.note == stored_note;
}

void MsgFileWriter::publish(hub::Staged& staged) {
    if (!core::path_exists(staged.temporary)) return;
    const core::Path folder = staged.destination.parent_path();
    if (core::path_exists(folder / core::upper(staged.destination.filename().string())))
        staged.destination = next_stored_path(folder);
    if (core::rename_if_free(staged.temporary, staged.destination)) return;
    staged.destination = next_stored_path(folder);
    if (!core::rename_if_free(staged.temporary, staged.destination))
        throw core::TryLater(staged.destination.string() + " was taken by another program; the next run will go on");
}

}  // namespace toss::fido_links
