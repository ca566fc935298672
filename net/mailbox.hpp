// One link's spool as a transport uses it. Packets enter in/ durably and under new names, and leave out/ only when
// they are known to have arrived. Safe beside other threads, `toss`, and other transports. Failures throw TryLater.
#pragma once

#include "core/os/folder.hpp"
#include "core/sink.hpp"
#include "hub/config/config.hpp"

namespace net {

// FTP marks the end of a file only by closing the connection, so the file itself must tell whether it is all there.
enum class Completeness : std::uint8_t {
    whole,    // a ZIP with its closing record
    cut_off,  // a ZIP without it, or too short to be anything
    unknown,
};
Completeness completeness_of(const core::File& file);

// A packet on its way in. Unless it is accepted, nothing of it stays.
class IncomingPacket final : public core::Sink {
public:
    IncomingPacket(const core::Path& folder, std::string name);
    ~IncomingPacket() override;

    void write(std::string_view bytes) override;
    [[nodiscard]] std::uint64_t size() const { return size_; }
    [[nodiscard]] Completeness completeness() const { return completeness_of(file_.value()); }
    // When this returns, the packet survives a crash and can be tossed.
    void accept();

private:
    std::string name_;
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

private:
    friend class Mailbox;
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

    [[nodiscard]] IncomingPacket receive() const { return {in_, incoming_name_}; }
    // Of the packets that a dead process was receiving, accepts the whole ones and deletes the others.
    void recover() const;

    [[nodiscard]] std::optional<core::FileInfo> waiting() const { return core::file_info(out_ / outgoing_name_); }
    // Null while another call has it.
    [[nodiscard]] std::optional<Handover> try_handover() const;

private:
    core::Path in_, out_, lock_;
    std::string incoming_name_, outgoing_name_;
    bool takes_any_name_;
};

}  // namespace net
