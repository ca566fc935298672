#include "net/poll/poll.hpp"

#include <algorithm>

#include <future>
#include <thread>
#include <utility>

#include "net/mailbox.hpp"
#include "net/poll/remote.hpp"
#include "toss/export/collection.hpp"
#include "toss/links/adapter.hpp"
#include "toss/toss.hpp"
#include "toss/writer.hpp"

namespace net {
namespace {

constexpr std::chrono::seconds longest_settle_time(30);

// The hub and the report, for one thread at a time.
struct PolledHub {
    toss::Hub& hub;  // as it was when the poll began; only read
    toss::Report& report;
    toss::Writer writer{hub.config};
    std::mutex mutex;
    bool was_locked = false;  // one call has waited for the lock in vain, so the others do not
};

class OutgoingCall {
public:
    OutgoingCall(PolledHub& shared, const hub::Link& link)
        : shared_(shared), link_(link), settings_(link.transport), mailbox_(shared.hub.config, link) {}

    void run() {
        record_trouble([&] {
            std::optional<Handover> handover = mailbox_.try_handover();
            if (!handover) throw core::TryLater("another call with this link is under way");
            mailbox_.recover();
            // Under a long toss, what is packed already can still go, and the host's mail can be fetched.
            record_trouble([&] {
                locked([&](toss::Hub& hub, const hub::Link& link) {
                    hub.adapter_for(link).before_call(link);
                    toss::toss_for(hub, shared_.report, {}, {&link});
                });
            });
            exchange(*handover);
        });
        record_trouble([&] { locked([&](toss::Hub& hub, const hub::Link& link) { toss_and_record(hub, link); }); });
        const std::lock_guard guard(shared_.mutex);
        for (const std::string& trouble : troubles_) shared_.report.trouble(shared_.hub.log, &link_, trouble);
    }

private:
    void locked(const std::function<void(toss::Hub&, const hub::Link&)>& work) {
        const std::lock_guard guard(shared_.mutex);
        const bool was_locked = std::exchange(shared_.was_locked, true);
        const toss::Lock lock = was_locked ? shared_.writer.lock(std::chrono::seconds(0)) : shared_.writer.lock();
        shared_.was_locked = false;
        work(shared_.writer.hub(), shared_.writer.hub().roster.need_link(link_.name.str()));
    }

    void record_trouble(const std::function<void()>& work) {
        try {
            work();
        } catch (const std::exception& error) {
            troubles_.emplace_back(error.what());
        }
    }

    void note(std::string_view event) {
        shared_.hub.log.write(fmt::format("poll: {} at {}: {}", link_.name, settings_.url, event));
    }

    void with_retries(const std::function<void()>& step) {
        using Kind = CallFailed::Kind;
        for (unsigned tries = 0;; ++tries) {
            try {
                return step();
            } catch (const CallFailed& failure) {
                if (tries == settings_.retries || failure.kind == Kind::barred || failure.kind == Kind::refused) throw;
                shared_.hub.log.write(fmt::format("poll: {}: {}; trying again", link_.name, failure.what()));
                std::this_thread::sleep_for(std::chrono::seconds(1U << std::min(tries, 5U)));
            }
        }
    }

    // One packet each way: a Synchronet hub overwrites an upload that it has not yet tossed with the next.
    void exchange(Handover& handover) {
        Remote remote(shared_.hub.config, link_);
        const std::optional<core::File> packet = handover.open_packet();
        if (packet && handover.may_have_upload_waiting()) {
            try {
                collect(remote, handover);
            } catch (const CallFailed& failure) {
                throw CallFailed(failure.kind, fmt::format("{}. Our packet waits until a download is answered, since "
                                                           "it could overwrite the last one there",
                                                           failure.what()));
            }
        }
        try {
            if (packet) send(remote, handover, *packet);
        } catch (const CallFailed& failure) {
            if (failure.kind == CallFailed::Kind::line || failure.kind == CallFailed::Kind::barred) throw;
            troubles_.emplace_back(failure.what());
        }
        collect(remote, handover);
    }

    void collect(Remote& remote, Handover& handover) {
        const std::string& name = settings_.download_name.empty() ? mailbox_.incoming_name() : settings_.download_name;
        std::uint64_t size = 0;
        with_retries([&] { size = fetch(remote, name); });
        was_answered_ = true;
        handover.forget_upload();
        // FTP has one answer for no mail and for a wrong name, and only its words can tell them apart.
        const bool may_be_misnamed = hub::is_ftp(settings_.protocol) && !remote.last_answer().empty();
        note(size > 0 ? fmt::format("fetched {} bytes", size)
                      : "no new mail" + (may_be_misnamed ? " (" + remote.last_answer() + ')' : ""));
        if (size == 0 || !remote.needs_acknowledgement()) return;
        // Had only the reply to DELE been lost, a second one could delete the next packet unfetched.
        if (settings_.drop_box) return remote.acknowledge(name, size);
        with_retries([&] { remote.acknowledge(name, size); });
    }

    void send(Remote& remote, Handover& handover, const core::File& packet) {
        with_retries([&] {
            remote.upload(packet, settings_.upload_name.empty() ? mailbox_.outgoing_name() : settings_.upload_name);
        });
        // An HTTP hub refuses a second upload, and in a drop box we look before we send.
        if (!remote.needs_acknowledgement()) handover.note_upload();
        handover.delete_packet();
        was_collected_ = true;
        note(fmt::format("sent {} bytes", packet.size()));
    }

    // The packet's size; 0 if there is none.
    std::uint64_t fetch(Remote& remote, const std::string& name) {
        IncomingPacket packet = mailbox_.receive();
        try {
            if (!remote.download(packet, name) || packet.size() == 0) return 0;
        } catch (const CallFailed&) {
            // If only the final reply was lost, an FTP hub may have deleted the packet.
            if (!remote.needs_acknowledgement() && packet.completeness() != core::Completeness::cut_off)
                accept(remote, packet);
            throw;
        }
        // An FTP hub has deleted it, so it is kept for what it is worth. Any other host still has it.
        if (remote.needs_acknowledgement()) need_whole(remote, packet, name);
        accept(remote, packet);
        return packet.size();
    }

    // In a drop box, the other side may still be writing. A packet that cannot show that it is whole must stay the same
    // for a while. An HTTP hub checks the size in our receipt.
    void need_whole(Remote& remote, const IncomingPacket& packet, const std::string& name) {
        const hub::Config& config = shared_.hub.config;
        const bool is_drop_box = settings_.drop_box && hub::is_ftp(settings_.protocol);
        const core::Completeness completeness = packet.completeness();
        const auto leave = [&](std::string_view reason) {
            return CallFailed(CallFailed::Kind::busy,
                              fmt::format("{}: {} {}; it is left there", settings_.url, name, reason));
        };
        if (completeness == core::Completeness::cut_off) throw leave("is cut off");
        if (!is_drop_box) return;
        if (const auto fault = packet.find_fault(config.paths.scratch))
            throw leave(fmt::format("cannot be read whole ({})", *fault));
        if (completeness == core::Completeness::whole) return;
        if (shared_.hub.adapter_for(link_).is_damaged(link_, packet.bytes())) throw leave("is cut off or damaged");
        std::this_thread::sleep_for(std::min<std::chrono::seconds>(config.identity.settle_time, longest_settle_time));
        IncomingPacket again = mailbox_.receive();
        if (!remote.download(again, name) || !again.has_same_bytes(packet)) throw leave("is still being written");
    }

    static void accept(Remote& remote, IncomingPacket& packet) {
        try {
            packet.accept();
        } catch (const core::TryLater&) {
            remote.hang_up();
            throw;
        }
    }

    void toss_and_record(toss::Hub& hub, const hub::Link& link) {
        toss::toss_for(hub, shared_.report, {&link}, {});
        hub::Store::Transaction transaction(hub.store);
        if (was_collected_ && !mailbox_.waiting()) toss::record_collection(hub, link.key);
        if (was_answered_) hub.store.links.mark_heard(link.key);
        if (!troubles_.empty()) hub.store.links.set_trouble(link.key, troubles_.front());
        transaction.commit();
    }

    PolledHub& shared_;
    const hub::Link& link_;
    const hub::TransportLinkSettings& settings_;
    const Mailbox mailbox_;
    std::vector<std::string> troubles_;
    bool was_collected_ = false;
    bool was_answered_ = false;
};

}  // namespace

void poll(toss::Hub& hub, toss::Report& report, const std::vector<const hub::Link*>& links) {
    const CurlLibrary library;
    PolledHub shared{hub, report};
    std::vector<std::future<void>> calls;
    for (const hub::Link* link : links)
        calls.push_back(std::async(std::launch::async, [&shared, link] { OutgoingCall(shared, *link).run(); }));
    for (auto& call : calls) call.get();
}

}  // namespace net
