#include "toss/links/qwk/reader_mail.hpp"

#include "core/os/scratch.hpp"
#include "toss/import/inbox.hpp"
#include "toss/links/qwk/receipts.hpp"
#include "toss/rules/delivery_rules.hpp"

namespace toss::qwk_links {
namespace {

void thread_by_number(Hub& hub, const hub::Link& reader, const hub::Area* area, qwk::Entry& entry) {
    if (entry.reference == 0) return;
    core::Message& message = entry.message;
    const auto parent = hub.store.messages.find(area != nullptr ? area->key : hub::AreaKey::netmail,
                                                hub::MessageNumber{entry.reference});
    if (!parent ||
        (area == nullptr && hub.rules().decide(*parent, reader.key, Occasion::rescan).answer != Answer::send))
        return;
    message.parent = parent->message.id;
    if (area != nullptr) return;

    // Restore the parent author's full address if the reader sent only the name, or truncated a long route.
    const core::Party author{core::convert(parent->message.from.name, parent->message.charset, message.charset),
                             parent->message.from.address};
    const std::string given = message.to.str();
    if (core::iequals(given, author.name) ||
        (given.size() >= qwk::field_size - 1 && core::istarts_with(author.str(), given)))
        message.to = author;
}

// Returns why the message cannot be taken, if so.
std::optional<std::string> load_attachments(const core::Contents& contents, const core::Limits& limits,
                                            qwk::Entry& entry) {
    std::uint64_t size = 0;
    for (const qwk::Enclosure& enclosure : entry.enclosures) {
        const std::string name = core::safe_file_name(enclosure.name);
        const core::Member* member = contents.find(enclosure.member);
        if (member == nullptr) return fmt::format("its enclosed file {} is not in the packet; ask for it again", name);
        size += member->bytes.size();
        if (size > limits.attachment_bytes) {
            return fmt::format("its enclosed file {} has {} bytes, over the limit of {} (limits.attachment_bytes)",
                               name, size, limits.attachment_bytes);
        }
        entry.message.attachments.push_back({name, member->bytes.read(0, size)});
    }
    return std::nullopt;
}

void admit_reader_netmail(Hub& hub, Intake& intake, const hub::Link& reader, const core::Message& message) {
    const NetmailResult result = intake.netmail(&reader, message);
    if (result.link == nullptr || result.link->kind == &hub::qwk_reader_kind) return;
    // No other kind of link takes files or tells when mail is read.
    for (const core::Attachment& file : message.attachments)
        put_in_inbox(hub.config, reader.name.str(), file, intake.problems);
    if (wants_receipt(message))
        send_receipt(intake, reader, message, "was passed on; this hub cannot tell when it is read");
}

}  // namespace

void force_author(core::Message& message, const hub::Link& reader) {
    message.from = {message.encode(reader.user), {}};
    message.route = {};
    message.id = message.parent = {};
    message.controls.clear();
    message.has_tag_line = false;
}

void admit_from_reader(Hub& hub, Intake& intake, const hub::Link& reader, const core::Contents& contents,
                       const hub::Area* area, qwk::Entry& entry) {
    core::Message& message = entry.message;
    auto reason = load_attachments(contents, hub.config.limits, entry);
    if (message.kind != core::Kind::message) reason = "polls and votes are taken only from systems";
    if (reason) {
        intake.hold(area != nullptr ? area->tag.str() : "", message, std::move(*reason));
        return;
    }
    thread_by_number(hub, reader, area, entry);
    take_receipt_request(message);
    if (area != nullptr)
        intake.post(&reader, *area, std::move(message));
    else
        admit_reader_netmail(hub, intake, reader, message);
}

}  // namespace toss::qwk_links
