#include "net/ftp/transfers.hpp"

#include <fmt/chrono.h>

namespace net {
namespace {

using namespace std::chrono_literals;

// As `ls -l` has it, which is what clients parse.
std::string listing_line(const core::FileInfo& packet) {
    return fmt::format("-r--r--r--   1 mail     mail     {:>10} {:%b %d %H:%M} {}\r\n", packet.size,
                       fmt::gmtime(core::to_unix(packet.modified)), packet.name());
}

}  // namespace

void FtpTransfers::refuse(int code, const std::string& text) {
    site_.note(session, fmt::format("{} {}", code, text));
    throw FtpRefusal(code, text);
}

Stream FtpTransfers::open_data(std::string_view announcement) {
    control_.reply(150, announcement);
    try {
        return data.open(protection.get(), site_.tosser.config()->serve.idle_time);
    } catch (const FtpRefusal& refusal) {
        refuse(refusal.code, refusal.what());
    }
}

void FtpTransfers::need_outgoing_name(std::string_view path) {
    if (!core::iequals(without_root(path), session.mailbox.outgoing_name()))
        refuse(550, fmt::format("No such file; your mail is {}.", session.mailbox.outgoing_name()));
}

void FtpTransfers::receive(Stream& stream, IncomingPacket& packet) {
    const std::uint64_t limit = site_.tosser.config()->serve.max_upload_bytes;
    std::string block(std::size_t{32} << 10U, '\0');
    try {
        while (const std::size_t count = stream.read(block)) {
            if (packet.size() + count > limit)
                refuse(552, fmt::format("The packet is larger than serve.max_upload_bytes, {}.", limit));
            packet.write({block.data(), count});
        }
    } catch (const LineBroken& error) {
        refuse(426, fmt::format("The upload broke off ({}); send it again.", error.what()));
    }
    stream.finish_writing();
}

// A client that dies or aborts closes the data connection just as one that has finished does.
bool FtpTransfers::was_given_up() {
    return control_.wait(100ms, site_.cut) == FtpControl::Event::hang_up || control_.next_is("ABOR");
}

void FtpTransfers::store(std::string_view path) {
    if (!session.mailbox.takes(without_root(path)))
        refuse(553, fmt::format("Upload your mail as {}.", session.mailbox.incoming_name()));
    data.need_prepared();
    IncomingPacket packet = session.mailbox.receive();
    {
        Stream stream = open_data("Send the packet.");
        receive(stream, packet);
    }
    using core::Completeness;
    // Some clients send the bytes unchanged in ASCII mode too, and an archive shows whether this one did.
    const Completeness completeness = packet.completeness();
    if (is_ascii && (completeness != Completeness::whole || packet.find_fault(site_.tosser.config()->paths.scratch)))
        refuse_ascii();
    if (completeness == Completeness::cut_off || (completeness == Completeness::unknown && was_given_up()))
        refuse(426, fmt::format("The packet is cut off after {} bytes; send it again.", packet.size()));
    site_.accept(session, packet);
    control_.reply(226, "The packet is stored.");
}

// After the final reply. FTP has no receipt, so this goes by how the caller behaves: it must have read the packet and
// the reply, since a connection that is closed with bytes unread is reset.
bool FtpTransfers::has_arrived(Stream& stream, bool is_closed) {
    const Deadline given_up = after(site_.tosser.config()->serve.idle_time);
    while (true) {
        const FtpControl::Event event = control_.wait(3s, site_.cut);
        if (event != FtpControl::Event::command) control_.stream.await_acknowledgement();
        try {
            is_closed = is_closed || stream.is_closed_within(event == FtpControl::Event::hang_up ? 1s : 0s);
        } catch (const LineBroken&) {
            return false;
        }
        if (event == FtpControl::Event::command) return !control_.next_is("ABOR");
        if (site_.cut.is_set()) return false;
        if (is_closed || event == FtpControl::Event::hang_up || has_passed(given_up)) return is_closed;
    }
}

// Not with 550, which nodes take for "no mail".
void FtpTransfers::refuse_ascii() {
    refuse(504, "ASCII mode would ruin the packet; use binary mode (TYPE I).");
}

void FtpTransfers::retrieve(std::string_view path) {
    need_outgoing_name(path);
    if (is_ascii) refuse_ascii();
    std::optional<Offer> offer = site_.offer(session);
    if (!offer) throw FtpRefusal(550, "No new mail.");
    data.need_prepared();
    has_collected_ = false;
    Stream stream =
        open_data(fmt::format("Sending {} ({} bytes).", session.mailbox.outgoing_name(), offer->packet.size()));
    bool is_closed = false;
    try {
        stream.write(offer->packet);
        stream.finish_writing();
        // Most clients close at the end of the data; a few wait for the reply first.
        is_closed = stream.is_closed_within(1s);
        stream.await_acknowledgement();
    } catch (const LineBroken& error) {
        refuse(426, fmt::format("The download broke off ({}); the packet stays for the next call.", error.what()));
    }
    // A command that was sent ahead of the reply says nothing about the packet.
    const bool is_unheeded = !is_closed && control_.wait(0ms, site_.cut) != FtpControl::Event::silence;
    control_.reply(226, "The packet is sent.");
    if (is_unheeded || !has_arrived(stream, is_closed))
        return site_.note(session, "the packet may not have arrived; it stays for the next call");
    try {
        site_.confirm(session, *offer);
        has_collected_ = true;
    } catch (const core::TryLater& error) {
        // RETR has had its reply.
        site_.note(session, error.what());
    }
}

// Some scripts delete what they have fetched. Mail that has not been fetched cannot be deleted.
void FtpTransfers::remove(std::string_view path) {
    need_outgoing_name(path);
    if (!has_collected_) throw FtpRefusal(550, "A packet is deleted by downloading it.");
    control_.reply(250, "It is deleted.");
}

void FtpTransfers::list(std::string_view pattern, bool with_details) {
    data.need_prepared();
    pattern = core::trim(pattern);
    while (pattern.starts_with('-')) core::take_word(pattern);
    pattern = without_root(pattern);
    std::string listing;
    if (pattern.empty() || core::matches_glob(pattern, session.mailbox.outgoing_name())) {
        if (const auto packet = site_.look(session))
            listing = with_details ? listing_line(*packet) : packet->name() + "\r\n";
    }
    Stream stream = open_data("Here is the list.");
    try {
        stream.write(listing);
        stream.finish_writing();
        stream.is_closed_within(stream.is_secure() ? 1s : 0s);
    } catch (const LineBroken& error) {
        throw FtpRefusal(426, fmt::format("The list broke off ({}).", error.what()));
    }
    control_.reply(226, "That is all.");
}

core::FileInfo FtpTransfers::describe(std::string_view path) {
    need_outgoing_name(path);
    const auto packet = site_.look(session);
    if (!packet) throw FtpRefusal(550, "No new mail.");
    return *packet;
}

}  // namespace net
