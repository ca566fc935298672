// One link's spool as a transport uses it. Packets enter in/ durably and under new names, and leave out/ only when
// they are known to have arrived. Safe beside other threads, `toss`, and other transports. Failures throw TryLater.
#pragma once

#include "core/archive/completeness.hpp"
#include "core/os/folder.hpp"
#include "core/sink.hpp"
#include "hub/config/config.hpp"

namespace net {

// A packet on its way in. Unless it is accepted, nothing of it stays.
class IncomingPacket final : public core::Sink {
public:
    IncomingPacket(const core::Path& folder, std::string name, const core::Limits& limits);
    ~IncomingPacket() override;

    void write(std::string_view bytes) override;
    [[nodiscard]] std::uint64_t size() const { return size_; }
    [[nodiscard]] core::Bytes bytes() const { return core::Bytes(core::File::open(file_.value().path())); }
    // FTP marks the end of a file only by closing the connection, so the file itself must tell whether it is all there.
    [[nodiscard]] core::Completeness completeness() const { return core::completeness_of(bytes(), limits_); }
    // Why it cannot all be unpacked; null if it can.
    [[nodiscard]] std::optional<std::string> find_fault(const core::Path& scratch) const;
    [[nodiscard]] bool has_same_bytes(const IncomingPacket& other) const { return bytes() == other.bytes(); }
    // When this returns, the packet survives a crash and can be tossed.
    void accept();

private:
    std::string name_;
    core::Limits limits_;
    std::optional<core::File> file_;
    std::uint64_t size_ = 0;
};

// The sole right to send a link's packet and to delete it.
class Handover {
public:
    // The packet that waits; null if there is none.
    [[nodiscard]] std::optional<core::File> open_packet() const;
    void delete_packet();

    // For a receipt that comes by a later call: it must not count for a newer packet of the same size.
    void note_offered(const core::File& packet);
    [[nodiscard]] bool was_offered(const core::File& packet) const;

    // A Synchronet hub overwrites an upload that it has not yet tossed with the next, and tosses before it answers a
    // download. So an upload is noted, durably, until a download has been answered.
    void note_upload();
    void forget_upload();
    [[nodiscard]] bool may_have_upload_waiting() const { return core::path_exists(upload_note()); }

private:
    friend class Mailbox;
    [[nodiscard]] core::Path upload_note() const { return lock_.path().string() + "-uploaded"; }

    Handover(core::File lock, core::Path packet) : lock_(std::move(lock)), packet_(std::move(packet)) {}

    core::File lock_;  // its content names the packet that was last offered
    core::Path packet_;
};

class Mailbox {
public:
    Mailbox(const hub::Config& config, const hub::Link& link);

    [[nodiscard]] const std::string& outgoing_name() const { return outgoing_name_; }
    [[nodiscard]] const std::string& incoming_name() const { return incoming_name_; }
    // In any case. SOUP has no rule for the name of a reply packet.
    [[nodiscard]] bool takes(std::string_view name) const;

    [[nodiscard]] IncomingPacket receive() const { return {in_, incoming_name_, limits_}; }
    // Of the packets that a dead process was receiving, deletes those that are cut off and accepts the others.
    void recover() const;

    [[nodiscard]] std::optional<core::FileInfo> waiting() const { return core::file_info(out_ / outgoing_name_); }
    // Null while another call has it.
    [[nodiscard]] std::optional<Handover> try_handover() const;

private:
    core::Path in_, out_, lock_;
    std::string incoming_name_, outgoing_name_;
    bool takes_any_name_;
    core::Limits limits_;
};

}  // namespace net
